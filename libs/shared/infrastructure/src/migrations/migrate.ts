import { messageOf, StartupError } from '@cleave/shared/application';
import { escapeIdentifier } from 'pg';
import { type DataSource, MigrationExecutor } from 'typeorm';
import type { Database } from '../database/database';

/** Applies a context's pending migrations, all or none, and answers their names. */
export async function migrate({ context, schema, dataSource }: Database): Promise<string[]> {
  await dataSource.initialize();
  const runner = dataSource.createQueryRunner();
  try {
    await runner.startTransaction();
    // Replicas queue here. The lock ends with the transaction, so it also works behind a pooler.
    await runner.query('SELECT pg_advisory_xact_lock(hashtext($1))', [`migrate ${schema}`]);
    // IF NOT EXISTS would need the right to create schemas, which a context's own role lacks.
    if (!(await runner.hasSchema(schema))) await runner.createSchema(schema);
    const applied = await new MigrationExecutor(dataSource, runner).executePendingMigrations();
    await runner.commitTransaction();
    return applied.map(({ name }) => name);
  } catch (error) {
    await runner.rollbackTransaction().catch(() => undefined);
    const advice = await adviceOnLeftovers(schema, dataSource).catch(() => '');
    throw new StartupError(
      `Cannot migrate ${context}, so nothing changed: ${messageOf(error)}${advice}`,
    );
  } finally {
    await runner.release();
  }
}

/** A context that was removed and generated anew finds the tables of its namesake. */
async function adviceOnLeftovers(schema: string, dataSource: DataSource): Promise<string> {
  const known = dataSource.migrations.map((it) => it.name ?? it.constructor.name);
  const applied = await dataSource.query<{ name: string }[]>(
    `SELECT name FROM ${escapeIdentifier(schema)}.migrations WHERE name <> ALL($1) ORDER BY id`,
    [known],
  );
  if (applied.length === 0) return '';
  return (
    `\nThe schema has migrations that this code lacks: ${applied.map(({ name }) => name).join(', ')}. ` +
    `Restore them or, if its data can go, run DROP SCHEMA ${escapeIdentifier(schema)} CASCADE. ` +
    'In development, deleting .cleave starts all contexts afresh.'
  );
}
