import { endOfTurn } from '@cleave/shared/application/internal';
import type { Pool, PoolClient, QueryConfig, QueryResult } from 'pg';
import { cannotConnect, translateDatabaseError } from './database-errors';
import { LeanQuery } from './lean-query';
import { socketOf } from './pg-internals';
import type { QueryOptions } from './query-options';
import type { Lender } from './session';
import type { Statement } from './sql';
import { changesSession } from './statement-checks';

/** More would leave the server's other cores idle. */
const MAX_SHARING = 16;
const STRAY_BEGIN = 'A statement left a transaction open. Use database.transaction instead.';

interface Errand {
  readonly statement: Statement;
  readonly options?: QueryOptions;
  readonly tenant?: string;
  readonly resolve: (result: QueryResult | Promise<QueryResult>) => void;
  readonly reject: (error: unknown) => void;
}

/** A borrowed connection, which goes back with the last answer. */
interface Trip {
  readonly client: PoolClient;
  unanswered: number;
  isSpoilt: boolean;
}

/**
 * Runs statements that are each a transaction of their own. Lookups that arise in one turn of the
 * event loop share a connection and one network write, which is most of what a lookup costs.
 * It uses callbacks, since each further promise shows in the cost of a read.
 */
export class LoneStatements {
  /** By their text, so that a locked table holds up no lookup in another. */
  private readonly lookups = new Map<string, Errand[]>();

  constructor(
    private readonly pool: Pool,
    private readonly lender: Lender,
  ) {}

  run(statement: Statement, options?: QueryOptions, tenant?: string): Promise<QueryResult> {
    return new Promise((resolve, reject) => {
      const errand = { statement, options, tenant, resolve, reject };
      if (options?.isLookup) this.gather(errand);
      else this.sendAll([errand]);
    });
  }

  private gather(errand: Errand): void {
    if (this.lookups.size === 0) void endOfTurn().then(() => this.sendLookups());
    const others = this.lookups.get(errand.statement.text);
    if (others) others.push(errand);
    else this.lookups.set(errand.statement.text, [errand]);
  }

  private sendLookups(): void {
    for (const errands of this.lookups.values()) {
      while (errands.length > 0) this.sendAll(errands.splice(0, MAX_SHARING));
    }
    this.lookups.clear();
  }

  private sendAll(errands: readonly Errand[]): void {
    this.pool.connect((refusal, client) => {
      if (!client) return errands.forEach(({ reject }) => reject(cannotConnect(refusal)));
      const trip = { client, unanswered: errands.length, isSpoilt: false };
      const socket = socketOf(client);
      socket.cork();
      for (const errand of errands) this.send(errand, trip);
      socket.uncork();
    });
  }

  private send({ statement, options, tenant, resolve, reject }: Errand, trip: Trip): void {
    const { lender } = this;
    const { client } = trip;
    let config: QueryConfig;
    try {
      config = lender.configOf(client, statement, options, tenant);
    } catch (error) {
      this.noteAnswer(trip, false);
      return reject(error);
    }
    const scoped = tenant === undefined ? undefined : lender.scope?.withTerms(config, tenant);
    client.query(scoped ?? new LeanQuery(config), (error: Error | null, result) => {
      const isLeftOpen = client.getTransactionStatus() !== 'I';
      this.noteAnswer(trip, !!error || isLeftOpen || changesSession(config.text));
      if (!error) return isLeftOpen ? reject(new Error(STRAY_BEGIN)) : resolve(result);
      if (!lender.noticeOutdated(config, error)) return reject(translateDatabaseError(error));
      resolve(this.run(statement, { ...options, prepare: false }, tenant));
    });
  }

  private noteAnswer(trip: Trip, spoilsConnection: boolean): void {
    trip.isSpoilt ||= spoilsConnection;
    if (--trip.unanswered === 0) this.lender.release(trip.client, trip.isSpoilt);
  }
}
