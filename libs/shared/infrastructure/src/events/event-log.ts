import type { EventSearch, LogView } from '@cleave/shared/application';
import type { PublishedEvent } from '@cleave/shared/domain';
import type { Database } from '../database/database';
import type { Server } from '../database/server';
import { everyOf, type Sql, sql } from '../database/sql';

/** A stretch of a log. */
export interface LogSlice {
  /** Only those that were asked for by name. */
  readonly events: PublishedEvent[];
  /** The last position that the stretch covers. */
  readonly through: number;
  readonly head: number;
  readonly prunedThrough: number;
}

/** A context's events in their one order, as a subscription reads them. */
export interface EventFeed {
  /** Where its growth is announced. */
  readonly server: Server;
  read(after: number, length: number, names?: readonly string[]): Promise<LogSlice>;
  at(positions: readonly number[]): Promise<PublishedEvent[]>;
  status(): Promise<LogView>;
  /** `undefined` while the event is still on its way here. */
  positionOf(eventId: string): Promise<number | undefined>;
}

/** The log in a context's own schema. Events come out as they were stored, not yet upcast. */
export class EventLog implements EventFeed {
  readonly server: Server;
  private readonly log: Sql;
  private readonly head: Sql;

  constructor(private readonly database: Database) {
    this.server = database.server;
    this.log = database.qualified('event_log');
    this.head = database.qualified('event_log_head');
  }

  async read(after: number, length: number, names?: readonly string[]): Promise<LogSlice> {
    const [bounds] = await this.database.query<Pick<LogSlice, 'head' | 'prunedThrough'>>(
      sql`SELECT position AS head, pruned_through AS "prunedThrough" FROM ${this.head}`,
      { prepare: true },
    );
    const { head = 0, prunedThrough = 0 } = bounds ?? {};
    const start = Math.max(after, prunedThrough);
    // Positions have no gaps, so a range of them is a batch.
    const through = Math.max(start, Math.min(head, start + length));
    const inRange = sql`position > ${start} AND position <= ${through}`;
    const isWanted = names && sql`name = ANY(${names})`;
    const events = through > start ? await this.select(everyOf(inRange, isWanted)) : [];
    return { events, through, head, prunedThrough };
  }

  at(positions: readonly number[]): Promise<PublishedEvent[]> {
    return this.select(sql`position = ANY(${positions})`);
  }

  search({ correlationId, aggregateId, limit }: EventSearch): Promise<PublishedEvent[]> {
    const where = everyOf(
      correlationId === undefined ? undefined : sql`correlation_id COLLATE "C" = ${correlationId}`,
      aggregateId === undefined ? undefined : sql`aggregate_id COLLATE "C" = ${aggregateId}`,
    );
    return this.select(where, limit);
  }

  async status(): Promise<LogView> {
    const [status] = await this.database.query<LogView>(sql`
      SELECT ${this.database.context}::text AS context, position AS head,
             pruned_through AS "prunedThrough",
             (SELECT count(*) FROM ${this.database.qualified('outbox')}) AS waiting
      FROM ${this.head}`);
    return status as LogView;
  }

  async positionOf(eventId: string): Promise<number | undefined> {
    // Ids rise with time, so an id below a pruned one was pruned too, not delayed.
    const [found] = await this.database.query<{ position: number | null }>(sql`
      SELECT coalesce(
        (SELECT position FROM ${this.log} WHERE id = ${eventId} LIMIT 1),
        (SELECT pruned_through FROM ${this.head} WHERE newest_pruned_id >= ${eventId})
      ) AS position`);
    return found?.position ?? undefined;
  }

  /** Deletes up to `length` of the oldest events, none beyond `through`, and answers how many. */
  pruneOldest(through: number, length: number): Promise<number> {
    return this.database.execute(
      sql`
        WITH cut AS (
          SELECT position, id FROM ${this.log}
          WHERE position <= least(${through}, (SELECT pruned_through FROM ${this.head}) + ${length})
          ORDER BY position DESC LIMIT 1
        ), marked AS (
          UPDATE ${this.head} SET pruned_through = cut.position, newest_pruned_id = cut.id
          FROM cut WHERE pruned_through < cut.position
        )
        DELETE FROM ${this.log} WHERE position <= (SELECT position FROM cut)`,
      { prepare: false },
    );
  }

  private select(where: Sql, limit?: number): Promise<PublishedEvent[]> {
    return this.database.query<PublishedEvent>(
      sql`
        SELECT ${this.database.context}::text AS source, ${PUBLISHED_COLUMNS}
        FROM ${this.log} WHERE ${where} ORDER BY position LIMIT ${limit}`,
      { prepare: false },
    );
  }
}

/** A row of a log as a `PublishedEvent`, but for its source. */
export const PUBLISHED_COLUMNS: Sql = sql`
  position, id, name, version, aggregate_id AS "aggregateId",
  to_char(occurred_at AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"') AS "occurredAt",
  correlation_id AS "correlationId", causation_id AS "causationId", traceparent, data`;
