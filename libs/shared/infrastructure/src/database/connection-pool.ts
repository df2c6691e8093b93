import { activeCall, ALL_TENANTS } from '@cleave/shared/application';
import { Pool, type PoolClient, type PoolConfig, type QueryConfig, type QueryResult } from 'pg';
import { COLUMN_TYPES } from './column-types';
import { cannotConnect } from './database-errors';
import { LoneStatements } from './lone-statements';
import type { QueryOptions } from './query-options';
import type { Server } from './server';
import { type Lender, Session } from './session';
import type { Statement } from './sql';
import {
  mayBeOutdated,
  mayCommit,
  needsOwnTransaction,
  sendableValuesOf,
} from './statement-checks';
import type { TenantScope } from './tenancy';
import { UrlClient } from './url-client';

const MAX_PREPARED_STATEMENTS = 200;
const IDLE_TRANSACTION_TIMEOUT_MS = 60_000;
/** How much longer than the server's own timeout to wait before presuming the network dead. */
const SILENCE_GRACE_MS = 2000;

export interface PoolOptions {
  readonly name: string;
  readonly size: number;
  readonly waitMs: number;
  readonly statementTimeoutMs: number;
}

export interface PoolUsage {
  readonly open: number;
  readonly idle: number;
  readonly waiting: number;
}

export class ConnectionPool implements Lender {
  /** Opens a transaction that has this pool's timeouts. */
  readonly begin: string;
  scope?: TenantScope;
  private readonly pool: Pool;
  private readonly lone: LoneStatements;
  private readonly preparedNames = new Map<string, string>();
  /** The connections that were opened since the schema was last seen to change. */
  private upToDate = new WeakSet<PoolClient>();

  constructor(
    readonly server: Server,
    { name, size, waitMs, statementTimeoutMs }: PoolOptions,
  ) {
    const timeouts = {
      statement_timeout: statementTimeoutMs,
      // Shorter, so that waiting for someone else's lock is not mistaken for a slow statement.
      lock_timeout: Math.ceil(statementTimeoutMs / 2),
      idle_in_transaction_session_timeout: IDLE_TRANSACTION_TIMEOUT_MS,
    };
    const setLocal = Object.entries(timeouts).map(([key, ms]) => `SET LOCAL ${key} = ${ms}`);
    this.begin = ['BEGIN', ...(server.isDirect ? [] : setLocal)].join('; ');
    const config = {
      ...(server.isDirect && { ...timeouts, pipeline: true }),
      Client: UrlClient,
      url: server.url,
      application_name: name,
      max: size,
      connectionTimeoutMillis: waitMs,
      idleTimeoutMillis: 30_000,
      query_timeout: statementTimeoutMs + SILENCE_GRACE_MS,
      types: COLUMN_TYPES,
    };
    this.pool = new Pool(config as PoolConfig);
    this.lone = new LoneStatements(this.pool, this);
    // Unheard, it would end the process. The query that a fault hits reports it.
    this.pool.on('error', () => undefined);
    this.pool.on('connect', (client) => this.upToDate.add(client));
  }

  get usage(): PoolUsage {
    const { totalCount, idleCount, waitingCount } = this.pool;
    return { open: totalCount, idle: idleCount, waiting: waitingCount };
  }

  query(statement: Statement, options?: QueryOptions): Promise<QueryResult> {
    const { server, scope } = this;
    if (!server.isDirect) return this.queryInSession(statement, options);
    if (!scope) return this.lone.run(statement, options);
    // Asked now, since a connection arrives in the call of whoever gave it back.
    return statement.values.length > 0 && !mayCommit(statement.text)
      ? this.lone.run(statement, options, activeCall()?.tenant ?? '')
      : this.queryInSession(statement, options);
  }

  connect(): Promise<PoolClient> {
    return this.pool.connect().catch((refusal: unknown) => {
      throw cannotConnect(refusal);
    });
  }

  release(client: PoolClient, isSpoilt: boolean): void {
    client.release(isSpoilt || !this.upToDate.has(client));
  }

  /** Names the statement, so that each connection parses and plans it only once. */
  configOf(
    client: PoolClient,
    statement: Statement,
    options?: QueryOptions,
    tenant?: string,
  ): QueryConfig {
    const { text } = statement;
    const values = sendableValuesOf(statement);
    // A plan for a list of values should be made for that list, and costs little beside its work.
    const prepare =
      options?.prepare ?? (values.length > 0 && !statement.values.some(Array.isArray));
    const types = options?.types;
    // A plan for one tenant's rows would not do for those of all.
    if (!prepare || !this.server.isDirect || !this.upToDate.has(client) || tenant === ALL_TENANTS) {
      return { text, values, types };
    }
    let name = this.preparedNames.get(text);
    if (!name && this.preparedNames.size < MAX_PREPARED_STATEMENTS) {
      this.preparedNames.set(text, (name = `s${this.preparedNames.size}`));
    }
    return { name, text, values, types };
  }

  /** Whether the statement might succeed unprepared. If so, the other connections are replaced. */
  noticeOutdated({ name }: QueryConfig, error: Error): boolean {
    if (!name || !mayBeOutdated(error)) return false;
    // Any caller can send a value that does not fit, so that costs only its own connection.
    if (!error.code?.startsWith('22')) this.upToDate = new WeakSet();
    return true;
  }

  close(): Promise<void> {
    return this.pool.end();
  }

  /** Behind a pooler, only a transaction can carry the timeouts. It carries the tenant too. */
  private async queryInSession(statement: Statement, options?: QueryOptions): Promise<QueryResult> {
    const session = await Session.begin(this);
    const [outcome, commit] = await Promise.allSettled([
      session.send(statement, options),
      session.end('COMMIT'),
    ]);
    if (outcome.status === 'rejected') {
      const losesTenant = this.scope && mayCommit(statement.text);
      if (needsOwnTransaction(outcome.reason) && !losesTenant) {
        return this.lone.run(statement, options);
      }
      throw outcome.reason;
    }
    if (commit.status === 'rejected') throw commit.reason;
    return outcome.value;
  }
}
