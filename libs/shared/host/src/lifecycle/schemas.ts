import { setTimeout as delay } from 'node:timers/promises';
import { type Log, messageOf } from '@cleave/shared/application';
import type { Database, Databases } from '@cleave/shared/infrastructure';
import {
  applyMigrations,
  type MigrationWait,
  pendingMigrationsOf,
} from '@cleave/shared/infrastructure/internal';
import { sideBySide } from './side-by-side';

/** Longer than the migrations of a first start take. */
const SLOW_MIGRATION_MS = 2000;
const SCHEMA_POLL_MS = 500;

export interface Waiting {
  readonly log: Log;
  readonly signal?: AbortSignal;
  /** Told why the start takes a while, in words that anyone may read. */
  readonly onDelay?: (reason: string) => void;
}

export async function migrateSchemas({ all }: Databases, waiting: Waiting): Promise<void> {
  // Most starts have nothing to migrate. A fault comes up again below, where it is explained.
  const pending = await pendingByContext(all).catch(() => undefined);
  for (const database of all) {
    const mayBeBehind = pending?.some(([context]) => context === database.context) ?? true;
    if (mayBeBehind) await migrateSchema(database, waiting);
  }
}

/** Resolves when someone else has applied every migration that this code has. */
export async function awaitSchemas({ all }: Databases, waiting: Waiting): Promise<void> {
  const { log, signal, onDelay } = waiting;
  let pending = await pendingByContext(all);
  if (pending.length === 0) return;
  const advice = 'Run `main.js migrate`, since MIGRATE_ON_START is false.';
  log.warn({ pending: Object.fromEntries(pending) }, `The schema is behind. ${advice}`);
  while (pending.length > 0) {
    onDelay?.(
      `The schema of ${pending.map(([context]) => context).join(', ')} is behind. ${advice}`,
    );
    await delay(SCHEMA_POLL_MS, undefined, { signal }).catch(() => signal?.throwIfAborted());
    pending = await pendingByContext(all).catch((error: unknown) => {
      log.warn({ reason: messageOf(error) }, 'Cannot see whether the schema is still behind');
      return pending;
    });
  }
}

async function migrateSchema(database: Database, { log, signal, onDelay }: Waiting): Promise<void> {
  const { context } = database;
  const onWait = (wait: MigrationWait): void => {
    clearTimeout(slow);
    log.warn({ context, ...wait }, 'Waiting to migrate');
    onDelay?.(`The migration of ${context} is waiting for ${wait.waitsFor}.`);
  };
  const slow = setTimeout(() => {
    log.info({ context }, 'Migrating');
    onDelay?.(`The migration of ${context} is running.`);
  }, SLOW_MIGRATION_MS);
  const migrations = await applyMigrations(database, { signal, onWait }).finally(() => {
    clearTimeout(slow);
  });
  if (migrations.length > 0) log.info({ context, migrations }, 'Migrated');
}

async function pendingByContext(databases: readonly Database[]): Promise<[string, string[]][]> {
  const pending = await sideBySide(databases, async (database): Promise<[string, string[]]> => {
    return [database.context, (await pendingMigrationsOf(database)).map(({ name }) => name)];
  });
  return pending.filter(([, names]) => names.length > 0);
}
