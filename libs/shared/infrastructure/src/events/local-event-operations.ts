import { isDeepStrictEqual } from 'node:util';
import {
  CONTEXT_NOT_FOUND,
  EventOperations,
  type EventSearch,
  type EventStatusView,
  type LogView,
  PlatformSettings,
  type SubscriptionView,
  timelineOf,
  type TimelineView,
} from '@cleave/shared/application';
import { conflict, fail, ok, type Result } from '@cleave/shared/domain';
import { Injectable } from '@nestjs/common';
import { shippedThrough } from '../broker/shipper';
import type { EventLog } from './event-log';
import { EventLogs } from './event-logs';
import { type LiveSubscription, Subscriptions } from './subscriptions';

/** Each statement deletes this many events, to stay well inside the statement timeout. */
const PRUNE_STEP = 20_000;

/** As far as this process can see. Of another app's events, that may be only a mirror. */
@Injectable()
export class LocalEventOperations extends EventOperations {
  constructor(
    private readonly logs: EventLogs,
    private readonly subscriptions: Subscriptions,
    private readonly settings: PlatformSettings,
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
    return { idle, subscriptions, logs, unreachable: [] };
  }

  async findEvents(search: EventSearch): Promise<TimelineView> {
    const oneMore = { ...search, limit: search.limit + 1 };
    const found = await Promise.all([...this.logs.local.values()].map((it) => it.search(oneMore)));
    return timelineOf(found.flat(), search.limit);
  }

  async prune(context: string, through: number): Promise<Result> {
    const own = this.logs.local.get(context);
    const logs = own ? [own] : this.logs.mirrors.filter(({ source }) => source === context);
    if (logs.length === 0) return fail(CONTEXT_NOT_FOUND);
    const verdict = own ? await this.mayPrune(own, through) : ok();
    if (!verdict.ok) return verdict;
    for (const log of logs) while ((await log.pruneOldest(through, PRUNE_STEP)) > 0);
    return ok();
  }

  private async mayPrune(log: EventLog, through: number): Promise<Result> {
    const { head, unshipped = 0 } = await this.readLog(log);
    if (through > head) return fail(conflict('beyond-log-head', `The log ends at ${head}.`));
    const shipped = head - unshipped;
    if (through <= shipped) return ok();
    return fail(conflict('events-still-needed', `The broker needs ${shipped + 1} onwards.`));
  }

  private readLogs(): Promise<LogView[]> {
    return Promise.all([...this.logs.local.values()].map((log) => this.readLog(log)));
  }

  private async readLog(log: EventLog): Promise<LogView> {
    const shipped = this.settings.brokerUrl ? await shippedThrough(log) : undefined;
    const status = await log.status();
    return shipped === undefined ? status : { ...status, unshipped: status.head - shipped };
  }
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
    // A new mirror starts out behind the checkpoints from before the extraction.
    lag: Math.max(head - position, 0) + waiting + released,
    parked: total - released,
    oldestParked: oldest ?? undefined,
    paused: isPaused,
    rebuildable: isProjection,
  };
}
