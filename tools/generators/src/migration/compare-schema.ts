// Runs in a process of its own, because it loads the context's code, and answers over IPC.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startEmbeddedDatabase } from '@cleave/embedded-database';
import { type BoundedContext, defineContext } from '@cleave/shared/host';
import {
  Database,
  inspectServer,
  migrate,
  type SchemaDifference,
  schemaDifferenceOf,
} from '@cleave/shared/infrastructure';
import { runMain } from '@cleave/toolkit';
import { conversionsIn } from './retyped-columns';

const POOLS = { size: 1, backgroundSize: 1, waitMs: 10_000, statementTimeoutMs: 60_000 };

async function compare(context: BoundedContext, url: string): Promise<SchemaDifference> {
  const server = await inspectServer(url, 'the embedded database');
  const database = new Database(context.name, server, POOLS, context);
  try {
    await migrate(database);
    const lossy = await schemaDifferenceOf(database);
    const conversions = conversionsIn(lossy.up);
    for (const conversion of conversions) await database.dataSource.query(conversion);
    const { up, down } = await schemaDifferenceOf(database);
    return { up: [...conversions, ...up], down: [...down, ...conversionsIn(lossy.down)] };
  } finally {
    await database.close();
  }
}

async function main([name = '', index = '']: string[]): Promise<void> {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Only require() compiles it.
  const context = defineContext(name, { infrastructure: require(index) as object });
  const dataDir = mkdtempSync(join(tmpdir(), 'migration-'));
  try {
    const server = await startEmbeddedDatabase({ dataDir, durable: false });
    process.send?.(await compare(context, server.url).finally(() => server.stop()));
  } finally {
    rmSync(dataDir, { recursive: true, force: true });
  }
}

runMain(() => main(process.argv.slice(2)));
