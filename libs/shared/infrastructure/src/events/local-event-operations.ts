import { isDeepStrictEqual } from 'node:util';
import {
  EventOperations,
  type EventSearch,
  type EventStatusView,
  type EventView,
  type LogView,
  type SubscriptionView,
} from '@cleave/shared/application';
import { conflict, fail, notFound, ok, type Result } from '@cleave/shared/domain';
import { Injectable } from '@nestjs/common';
import { EventLogs } from './event-logs';
import { type LiveSubscription, Subscriptions } from './subscriptions';

/** Each statement deletes this many events, to stay well inside the statement timeout. */
const PRUNE_STEP = 20_000;

@Injectable()
export class LocalEventOperations extends EventOperations {
  constructor(
    private readonly logs: EventLogs,
    private readonly subscriptions: Subscriptions,
  ) {
    super();
  }

  async status(): Promise<EventStatusView> {
    // A handler may finish, and publish, between two reads. Then the logs differ the second time.
    const before = await this.readLogs();
    const subscriptions = await Promise.all(this.subscriptions.all.map(statusOf));
    const logs = await this.readLogs();
    const idle =
      isDeepStrictEqual(before, logs) &&
      logs.every(({ waiting }) => waiting === 0) &&
      subscriptions.every(({ lag }) => lag === 0);
    return { idle, subscriptions, logs };
  }

  async findEvents(search: EventSearch): Promise<EventView[]> {
    const found = await Promise.all([...this.logs.local.values()].map((log) => log.search(search)));
    return found.flat().sort(byOccurrence).slice(0, search.limit);
  }

  async prune(context: string, through: number): Promise<Result> {
    const log = this.logs.local.get(context);
    if (!log) return fail(notFound('context-not-found', 'There is no context of that name.'));
    const { head } = await log.status();
    if (through > head) return fail(conflict('beyond-log-head', `The log ends at ${head}.`));
    while ((await log.pruneOldest(through, PRUNE_STEP)) > 0);
    return ok();
  }

  private readLogs(): Promise<LogView[]> {
    return Promise.all([...this.logs.local.values()].map((log) => log.status()));
  }
}

export function byOccurrence(left: EventView, right: EventView): number {
  return left.occurredAt.localeCompare(right.occurredAt) || left.id.localeCompare(right.id);
}

async function statusOf(subscription: LiveSubscription): Promise<SubscriptionView> {
  const { name, context, source, isProjection, checkpoint, parking, feed } = subscription;
  const { position, isPaused } = await checkpoint.read();
  const { total, released, oldest } = await parking.summary();
  const { head, waiting } = await feed.status();
  return {
    name,
    context,
    source,
    position,
    lag: head - position + waiting + released,
    parked: total - released,
    oldestParked: oldest ?? undefined,
    paused: isPaused,
    rebuildable: isProjection,
  };
}
