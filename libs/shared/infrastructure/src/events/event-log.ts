import type { EventSearch, LogView } from '@cleave/shared/application';
import type { PublishedEvent } from '@cleave/shared/domain';
import type { Database } from '../database/database';
import type { Server } from '../database/server';
import { everyOf, type Sql, sql } from '../database/sql';

export interface LogBounds {
  readonly head: number;
  readonly prunedThrough: number;
}

/** A stretch of a log. */
export interface LogSlice extends LogBounds {
  /** Only those that were asked for by name. */
  readonly events: PublishedEvent[];
  /** The last position that the stretch covers. */
  readonly through: number;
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

interface LogTables {
  readonly events: string;
  readonly head: string;
  /** Picks this log's rows, in tables that hold several logs. */
  readonly isOurs?: Sql;
}

/** A log in a schema. Events come out as they were stored, not yet upcast. */
export abstract class StoredLog implements EventFeed {
  readonly server: Server;
  protected readonly log: Sql;
  protected readonly head: Sql;
  protected readonly isOurs: Sql;

  protected constructor(
    readonly database: Database,
    readonly source: string,
    tables: LogTables,
  ) {
    this.server = database.server;
    this.log = database.qualified(tables.events);
    this.head = database.qualified(tables.head);
    this.isOurs = everyOf(tables.isOurs);
  }

  abstract status(): Promise<LogView>;

  async read(after: number, length: number, names?: readonly string[]): Promise<LogSlice> {
    const { head, prunedThrough } = await this.bounds();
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

  async positionOf(eventId: string): Promise<number | undefined> {
    const { log, head, isOurs } = this;
    // Ids rise with time, so an id below a pruned one was pruned too, not delayed.
    const [found] = await this.database.query<{ position: number | null }>(sql`
      SELECT coalesce(
        (SELECT position FROM ${log} WHERE ${isOurs} AND id = ${eventId} LIMIT 1),
        (SELECT pruned_through FROM ${head} WHERE ${isOurs} AND newest_pruned_id >= ${eventId})
      ) AS position`);
    return found?.position ?? undefined;
  }

  /** Deletes up to `length` of the oldest events, none beyond `through`, and answers how many. */
  pruneOldest(through: number, length: number): Promise<number> {
    const { log, head, isOurs } = this;
    const prunedThrough = sql`SELECT pruned_through FROM ${head} WHERE ${isOurs}`;
    return this.database.execute(
      sql`
        WITH cut AS (
          SELECT position, id FROM ${log}
          WHERE ${isOurs} AND position <= least(${through}, (${prunedThrough}) + ${length})
        ), marked AS (
          UPDATE ${head} SET
            pruned_through = (SELECT max(position) FROM cut),
            newest_pruned_id = greatest(newest_pruned_id, (SELECT id FROM cut ORDER BY id DESC LIMIT 1))
          WHERE ${isOurs} AND pruned_through < (SELECT max(position) FROM cut)
        )
        DELETE FROM ${log} WHERE ${isOurs} AND position <= (SELECT max(position) FROM cut)`,
      { prepare: false },
    );
  }

  protected async bounds(): Promise<LogBounds> {
    const [bounds = { head: 0, prunedThrough: 0 }] = await this.database.query<LogBounds>(
      sql`
        SELECT position AS head, pruned_through AS "prunedThrough"
        FROM ${this.head} WHERE ${this.isOurs}`,
      { prepare: true },
    );
    return bounds;
  }

  protected select(where: Sql, limit?: number): Promise<PublishedEvent[]> {
    return this.database.query<PublishedEvent>(
      sql`
        SELECT ${this.source}::text AS source, ${PUBLISHED_COLUMNS}
        FROM ${this.log} WHERE ${everyOf(this.isOurs, where)} ORDER BY position LIMIT ${limit}`,
      { prepare: false },
    );
  }
}

/** The log in a context's own schema. */
export class EventLog extends StoredLog {
  constructor(database: Database) {
    super(database, database.context, { events: 'event_log', head: 'event_log_head' });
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
      SELECT ${this.source}::text AS context, position AS head, pruned_through AS "prunedThrough",
             (SELECT count(*) FROM ${this.database.qualified('outbox')}) AS waiting
      FROM ${this.head}`);
    return status as LogView;
  }
}

/** A row of a log as a `PublishedEvent`, but for its source. */
const PUBLISHED_COLUMNS: Sql = sql`
  position, id, name, version, aggregate_id AS "aggregateId",
  to_char(occurred_at AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"') AS "occurredAt",
  correlation_id AS "correlationId", causation_id AS "causationId", traceparent, data`;
