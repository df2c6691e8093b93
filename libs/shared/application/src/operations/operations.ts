import type { Result } from '@cleave/shared/domain';
import type { Page } from '../lists/list-query';
import type { EventStatusView, EventView, JobView, ParkedEventView } from './views';

export const MANAGE_OPERATIONS = 'ops:manage';

export interface ParkedEventSearch {
  readonly subscription?: string;
  readonly limit: number;
  readonly after?: readonly [subscription: string, position: number];
}

export interface EventSearch {
  readonly correlationId?: string;
  readonly aggregateId?: string;
  readonly limit: number;
}

export abstract class EventOperations {
  abstract status(): Promise<EventStatusView>;
  /** Oldest first, across all contexts. */
  abstract findEvents(search: EventSearch): Promise<EventView[]>;
  /** Deletes the context's events up to and including a position. */
  abstract prune(context: string, through: number): Promise<Result>;
}

export abstract class SubscriptionOperations {
  abstract setPaused(subscription: string, isPaused: boolean): Promise<Result>;
  abstract rebuild(subscription: string): Promise<Result>;
  /** By subscription, then by position. */
  abstract listParked(search: ParkedEventSearch): Promise<Result<ParkedEventView[]>>;
  abstract retryParked(subscription: string, position: number): Promise<Result>;
  abstract discardParked(subscription: string, position: number): Promise<Result>;
}

export abstract class JobOperations {
  abstract list(): Promise<JobView[]>;
  abstract runNow(job: string): Promise<Result>;
}

/** For a list that is always short enough for one page. */
export function onePage<Item>(items: readonly Item[]): Page<Item> {
  return { items, nextCursor: null };
}
