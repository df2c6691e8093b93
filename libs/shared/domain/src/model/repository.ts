import type { Result } from '../results/result';
import type { AggregateRoot } from './aggregate-root';

/** The port through which aggregates of one kind are loaded and saved. */
export abstract class Repository<Aggregate extends AggregateRoot> {
  abstract find(id: string): Promise<Aggregate | undefined>;

  /** Loads by id and makes other writers wait. For aggregates that many change at once. */
  abstract lockAll(ids: readonly string[]): Promise<Map<string, Aggregate>>;

  /** Stores the aggregate and publishes the events it recorded. */
  abstract save(aggregate: Aggregate): Promise<Result>;

  abstract saveAll(aggregates: Iterable<Aggregate>): Promise<Result>;

  /** Takes the aggregate out of all reads and publishes the events it recorded. */
  abstract remove(aggregate: Aggregate): Promise<Result>;
}
