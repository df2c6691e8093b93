import {
  CONTEXT_NOT_FOUND,
  EventOperations,
  type EventSearch,
  type EventStatusView,
  type LogView,
  type SubscriptionView,
  timelineOf,
  type TimelineView,
} from '@cleave/shared/application';
import { fail, ok, type Result } from '@cleave/shared/domain';
import type { ServiceOperations } from './service-operations';

/** The events of this app and of every service, as one. */
export class CombinedEventOperations extends EventOperations {
  constructor(
    private readonly local: EventOperations,
    private readonly services: readonly ServiceOperations[],
  ) {
    super();
  }

  /**
   * The apps answer at different moments, and an event may pass from one to another in between.
   * So idle needs a second look: if the logs then end where the subscriptions stood at the first,
   * there was a moment between the two at which nothing was waiting anywhere.
   */
  async status(): Promise<EventStatusView> {
    const first = await this.look();
    if (!first.idle || this.services.length === 0) return first;
    const second = await this.look();
    const stoodStill = first.subscriptions.every((it) => lagOf(it, second.logs) === 0);
    return { ...second, idle: second.idle && stoodStill };
  }

  async findEvents(search: EventSearch): Promise<TimelineView> {
    const parts = await Promise.all([
      this.local.findEvents(search),
      ...this.services.map(async (service) => (await service.timeline(search)).orThrow()),
    ]);
    const { items, truncated } = timelineOf(
      parts.flatMap((part) => part.items),
      search.limit,
    );
    return { items, truncated: truncated || parts.some((part) => part.truncated) };
  }

  /** The log first, which may refuse, and then its mirrors in the other apps. */
  async prune(context: string, through: number): Promise<Result> {
    const owner = this.services.find((service) => service.context === context);
    const pruneIn = (app?: ServiceOperations): Promise<Result> =>
      app?.post(['logs', context, 'prune'], { through }) ?? this.local.prune(context, through);

    const pruned = await pruneIn(owner);
    if (!pruned.ok) return pruned;
    for (const app of [undefined, ...this.services].filter((other) => other !== owner)) {
      const mirrors = await pruneIn(app);
      if (!mirrors.ok && mirrors.failure.code !== CONTEXT_NOT_FOUND.code) {
        return fail(mirrors.failure);
      }
    }
    return ok();
  }

  private async look(): Promise<EventStatusView> {
    const [local, answers] = await Promise.all([
      this.local.status(),
      Promise.all(this.services.map((service) => service.status())),
    ]);
    const parts = [local, ...answers.flatMap((answer) => (answer.ok ? [answer.value] : []))];
    const unreachable = this.services.filter((_, at) => !answers[at]?.ok).map((it) => it.context);
    const logs = parts.flatMap((part) => part.logs);
    const subscriptions = parts
      .flatMap((part) => part.subscriptions)
      .map((subscription) => ({ ...subscription, lag: lagOf(subscription, logs) }))
      .sort((left, right) => (left.name < right.name ? -1 : 1));
    const idle =
      unreachable.length === 0 &&
      parts.every((part) => part.idle) &&
      subscriptions.every(({ lag }) => lag === 0);
    return { idle, subscriptions, logs, unreachable };
  }
}

/** An app that reads a mirror does not know of the events that are still on their way to it. */
function lagOf({ source, position, lag }: SubscriptionView, logs: readonly LogView[]): number {
  const log = logs.find(({ context }) => context === source);
  return log ? Math.max(lag, log.head - position + log.waiting) : lag;
}
