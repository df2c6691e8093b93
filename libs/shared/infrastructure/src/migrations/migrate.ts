import { messageOf, StartupError } from '@cleave/shared/application';
import { MigrationExecutor } from 'typeorm';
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
    throw new StartupError(`Cannot migrate ${context}, so nothing changed: ${messageOf(error)}`);
  } finally {
    await runner.release();
  }
}
