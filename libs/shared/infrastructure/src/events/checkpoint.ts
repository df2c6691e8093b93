import type { Database } from '../database/database';
import { type Sql, sql } from '../database/sql';

export interface CheckpointState {
  readonly position: number;
  readonly isPaused: boolean;
  readonly hasParked: boolean;
}

export interface Claim {
  /** Where the checkpoint stands if the transaction commits. By default it stays. */
  readonly movingTo?: number;
  /** Waits for whoever has the lock, instead of giving way. */
  readonly waits?: boolean;
}

/** How far a subscription has come. Whoever holds the lock on this row is its one worker. */
export class Checkpoint {
  private readonly table: Sql;
  private readonly isOurs: Sql;
  private readonly columns: Sql;
  private readonly state: Sql;

  constructor(
    private readonly database: Database,
    private readonly subscription: string,
  ) {
    this.table = database.qualified('checkpoints');
    this.isOurs = sql`subscription = ${subscription}`;
    this.columns = sql`
      position, is_paused AS "isPaused",
      EXISTS (SELECT FROM ${database.qualified('parked_events')} WHERE ${this.isOurs}) AS "hasParked"`;
    this.state = sql`SELECT ${this.columns} FROM ${this.table} WHERE ${this.isOurs}`;
  }

  async createIfMissing(startingPosition: () => Promise<number>): Promise<void> {
    if ((await this.database.query(this.state)).length > 0) return;
    await this.database.execute(sql`
      INSERT INTO ${this.table} (subscription, position)
      VALUES (${this.subscription}, ${await startingPosition()}) ON CONFLICT DO NOTHING`);
  }

  async read(): Promise<CheckpointState> {
    const [state] = await this.database.query<CheckpointState>(this.state);
    if (!state) throw new Error(`The checkpoint of ${this.subscription} is gone. Restart the app.`);
    return state;
  }

  /**
   * Takes the lock, unless another replica has it, has moved on, or has paused the subscription.
   * It writes, so that a read-only or fenced database refuses before any handler has run.
   */
  async claimAt(
    position: number,
    { movingTo = position, waits = false }: Claim = {},
  ): Promise<CheckpointState | undefined> {
    const [state] = await this.database.query<CheckpointState>(sql`
      UPDATE ${this.table} SET position = ${movingTo}
      WHERE subscription = (
        SELECT subscription FROM ${this.table}
        WHERE ${this.isOurs} AND position = ${position} AND NOT is_paused
        FOR UPDATE ${waits ? sql`` : sql`SKIP LOCKED`})
      RETURNING ${this.columns}`);
    return state;
  }

  /** Waits for the batch in progress, and keeps the next from starting. */
  async lock(): Promise<void> {
    await this.database.query(sql`${this.state} FOR UPDATE`);
  }

  moveTo(position: number): Promise<void> {
    return this.update(sql`position = ${position}`);
  }

  setPaused(isPaused: boolean): Promise<void> {
    return this.update(sql`is_paused = ${isPaused}`);
  }

  private async update(assignment: Sql): Promise<void> {
    await this.database.execute(sql`UPDATE ${this.table} SET ${assignment} WHERE ${this.isOurs}`);
  }
}
