import type { Client, PoolClient, QueryConfig, QueryResult } from 'pg';
import type { ConnectionPool, QueryOptions } from './connection-pool';
import {
  followsFailure,
  ignoredFailure,
  isOutage,
  translateDatabaseError,
} from './database-errors';
import type { Statement } from './sql';

/**
 * One borrowed connection with a transaction open on it. Statements run in the order they are
 * sent, and those sent together share one network write and one round trip.
 */
export class Session {
  /** Why the transaction refuses further statements, if it does. */
  lastFailure?: unknown;
  private previous: Promise<unknown> = Promise.resolve();
  private isCorked = false;
  private isBroken = false;

  private constructor(
    private readonly pool: ConnectionPool,
    private readonly client: PoolClient,
  ) {}

  static async begin(pool: ConnectionPool): Promise<Session> {
    const session = new Session(pool, await pool.connect());
    // Not awaited, so that it travels with the first statement. Should it fail, dropping the
    // connection keeps the statements after that from running outside a transaction.
    session.send({ text: pool.begin, values: [] }).catch(() => {
      session.drop();
    });
    return session;
  }

  send(statement: Statement, options?: QueryOptions): Promise<QueryResult> {
    const config = this.pool.configOf(statement, options);
    if (this.pool.server.isDirect) return this.write(config);
    const result = this.previous.then(() => this.write(config));
    this.previous = result.catch(() => undefined);
    return result;
  }

  /** Cuts the connection, which rolls back without waiting for a running statement. */
  drop(): void {
    this.isBroken = true;
    this.socket.destroy();
  }

  release(): void {
    this.client.release(this.isBroken);
  }

  private get socket(): Client['connection']['stream'] {
    return this.client.connection.stream;
  }

  private write(config: QueryConfig): Promise<QueryResult> {
    this.corkUntilNextTick();
    return new Promise((resolve, reject) => {
      this.client.query(config, (error: Error | null, result) => {
        if (!error) return resolve(result);
        if (followsFailure(error)) return reject(ignoredFailure(this.lastFailure));
        const translated = (this.lastFailure = translateDatabaseError(error));
        this.isBroken ||= isOutage(translated);
        reject(translated);
      });
    });
  }

  private corkUntilNextTick(): void {
    if (this.isCorked) return;
    this.isCorked = true;
    this.socket.cork();
    process.nextTick(() => {
      this.isCorked = false;
      this.socket.uncork();
    });
  }
}
