import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { type EmbeddedDatabase, startEmbeddedDatabase } from '@cleave/embedded-database';
import { withClient } from '@cleave/shared/infrastructure/internal';
import { TestDatabase, waitFor } from '@cleave/shared/testing';
import { abortMove, moveContext } from '../../src/move-context';
import { addLine, aMove, descriptionOf, FENCED, schemasOf } from './databases';

const COMMAND = [
  '-r',
  '@swc-node/register',
  join(__dirname, '../../src/move-context/main.ts'),
  'order',
];
const dataDir = mkdtempSync(join(tmpdir(), 'move-context-'));
let second: EmbeddedDatabase;

beforeAll(async () => void (second = await startEmbeddedDatabase({ dataDir, durable: false })));
afterAll(async () => {
  await second.stop();
  rmSync(dataDir, { recursive: true });
});

const betweenClusters = () => aMove(undefined, second.url);

describe('a move', () => {
  it('carries structure, rows and sequences, and leaves the source whole but fenced', async () => {
    const { source, target, there } = await betweenClusters();
    await source.query('GRANT SELECT ON "order".lines TO PUBLIC');
    await source.query('CREATE VIEW public.report AS TABLE "order".audit');
    const before = await descriptionOf(source);
    const lines: string[] = [];

    await moveContext(there, (line) => lines.push(line));

    expect(await descriptionOf(target)).toEqual(before);
    expect(await descriptionOf(source)).toEqual(before);
    expect(await addLine(target)).toEqual([{ id: 3 }]);
    expect(
      await target.query(`SELECT attstorage FROM pg_attribute
        WHERE attrelid = '"order"."Odd ""name"""'::regclass AND attname = 'bytes'`),
    ).toEqual([{ attstorage: 'e' }]);
    expect(await target.query('TABLE "order".audit')).toHaveLength(3);
    expect(lines).toContain('  "order".lines: 2 rows, 0.0 MB');
    expect(lines.filter((line) => line.startsWith('Not carried'))).toEqual([
      'Not carried: rule _RETURN on view public.report, which uses "order".audit',
      'Not carried: the rights of PUBLIC on "order".lines',
    ]);
    for (const write of [
      'UPDATE "order".lines SET quantity = 1',
      'DELETE FROM "order".audit',
      'TRUNCATE "order".audit',
      'SET session_replication_role = replica; INSERT INTO "order".audit VALUES (1)',
    ]) {
      await expect(source.query(write)).rejects.toMatchObject(FENCED);
    }
  });

  it('waits for a writer in progress, and carries what it wrote', async () => {
    const { source, target, there } = await betweenClusters();
    await withClient(source.url, async (writer) => {
      await writer.query('BEGIN; INSERT INTO "order".audit VALUES (99)');
      await moveContext(there, (line) => line.startsWith('Waiting') && void writer.query('COMMIT'));
    });
    expect(await target.query('SELECT FROM "order".audit WHERE line = 99')).toHaveLength(1);
  });

  it('goes back without deleting the old copy, and never revives a stale one', async () => {
    const { source, target, there, back } = await betweenClusters();
    await moveContext(there);
    await addLine(target);
    const interrupt = (line: string) => {
      if (line.startsWith('Comparing')) throw new Error('Interrupted');
    };
    await expect(moveContext(back, interrupt)).rejects.toThrow('Interrupted');
    await expect(moveContext(there)).rejects.toThrow('is an old copy');
    await expect(abortMove(there)).rejects.toThrow('is an old copy');

    await moveContext(back);

    expect(await descriptionOf(source)).toEqual(await descriptionOf(target));
    expect(await source.query('TABLE order_old_1.lines')).toHaveLength(2);
    expect(await addLine(source)).toEqual([{ id: 4 }]);
    await expect(addLine(target)).rejects.toMatchObject(FENCED);
  });

  it('keeps nothing of a copy that differs', async () => {
    const { source, target, there } = await betweenClusters();
    await source.query(`
      CREATE FUNCTION "order".here() RETURNS text IMMUTABLE RETURN current_database()::text;
      ALTER TABLE "order".audit ADD place text GENERATED ALWAYS AS ("order".here()) STORED`);
    await expect(moveContext(there)).rejects.toThrow('The copy of "order".audit differs');
    expect(await schemasOf(target)).toEqual([]);
  });
});

describe('an interrupted move', () => {
  /** Holds the move in the middle of a table, by a generated column that waits for a lock. */
  async function stalled(interrupt: (move: Awaited<ReturnType<typeof aMove>>) => Promise<void>) {
    const move = await betweenClusters();
    await move.source.query(`
      CREATE FUNCTION "order".stall(n integer) RETURNS integer IMMUTABLE LANGUAGE plpgsql AS
        $$ BEGIN IF n = 100 THEN PERFORM pg_advisory_xact_lock(1); END IF; RETURN n; END $$;
      CREATE TABLE "order".wide (
        n integer, filler text, stalls integer GENERATED ALWAYS AS ("order".stall(n)) STORED);
      INSERT INTO "order".wide SELECT n, repeat('x', 100000) FROM generate_series(1, 500) AS n`);
    await withClient(move.target.url, async (holder) => {
      await holder.query('SELECT pg_advisory_lock(1)');
      await interrupt(move);
    });
    expect(await schemasOf(move.target)).toEqual([]);
    await expect(addLine(move.source)).rejects.toMatchObject(FENCED);

    await moveContext(move.there);
    expect(await move.target.query('SELECT FROM "order".wide')).toHaveLength(500);
  }

  const COPYING = `pg_stat_activity WHERE datname = current_database() AND query LIKE 'COPY%wide%'`;
  const untilStalled = (target: TestDatabase) =>
    waitFor(
      async () => (await target.query(`SELECT FROM ${COPYING} AND wait_event = 'advisory'`))[0],
    );

  it('runs again after SIGKILL', () =>
    stalled(async ({ there, target }) => {
      const child = spawn(process.execPath, [...COMMAND, '--from', there.from, '--to', there.to]);
      await untilStalled(target).finally(() => child.kill('SIGKILL'));
      await once(child, 'close');
    }));

  it.each(['source', 'target'] as const)('runs again after losing the %s', (side) =>
    stalled(async (move) => {
      const outcome = moveContext(move.there).catch(String);
      await untilStalled(move.target);
      await move[side].query(`SELECT pg_terminate_backend(pid) FROM ${COPYING}`);
      await move.target.query(`
        SELECT pg_terminate_backend(pid) FROM pg_stat_activity
        WHERE datname = current_database() AND query = 'SELECT pg_advisory_lock(1)'`);
      expect(await outcome).toContain('The source is whole and fenced');
    }),
  );
});

describe('aborting', () => {
  it('lifts the fence and fences the copy, and a later move starts afresh', async () => {
    const { source, target, there } = await betweenClusters();
    await moveContext(there);
    await moveContext(there);

    await abortMove(there);

    expect(await addLine(source)).toEqual([{ id: 3 }]);
    await expect(addLine(target)).rejects.toMatchObject(FENCED);
    await moveContext(there);
    expect(await target.query('TABLE "order".lines')).toHaveLength(3);
    expect(await schemasOf(target)).toEqual(['order', 'order_old_1']);
  });

  it('is refused once the target has taken writes, unless forced', async () => {
    const { source, target, there } = await betweenClusters();
    await moveContext(there);
    await addLine(target);

    await expect(abortMove(there)).rejects.toThrow('has taken writes');
    await expect(moveContext(there)).rejects.toThrow('the move is done');
    const third = await TestDatabase.create();
    await expect(moveContext({ ...there, to: third.url })).rejects.toThrow('fenced for a move to');
    expect(await addLine(target)).toEqual([{ id: 4 }]);
    await expect(addLine(source)).rejects.toMatchObject(FENCED);

    const flags = ['--from', there.from, '--to', there.to, '--abort', '--force'];
    await promisify(execFile)(process.execPath, [...COMMAND, ...flags]);
    expect(await addLine(source)).toHaveLength(1);
  });
});

describe('a refusal leaves the source writable', () => {
  it('names everything that it cannot carry', async () => {
    const { source, there } = await betweenClusters();
    await source.query(`
      CREATE DOMAIN "order".positive AS integer;
      CREATE MATERIALIZED VIEW "order".kept AS SELECT 1;
      CREATE TABLE "order".split (n integer) PARTITION BY RANGE (n);
      CREATE POLICY mine ON "order".audit USING (true)`);

    const message = await moveContext(there).catch(String);

    expect(message!.split('\n').filter((line) => line.startsWith('  - '))).toEqual([
      '  - materialized view "order".kept',
      '  - partitioning or inheritance of "order".split',
      '  - row-level security of "order".audit',
      '  - type "order".positive',
    ]);
    await addLine(source);
  });

  it('names what is wrong with the request or the target', async () => {
    const { source, target, there } = await betweenClusters();
    const refusalOf = (change: object) => moveContext({ ...there, ...change }).catch(String);

    expect(await refusalOf({ context: 'odrer' })).toContain('no tables in a schema odrer');
    expect(await refusalOf({ to: 'db/app' })).toContain('--to must be a URL');
    expect(await refusalOf({ to: `${source.url}?application_name=x` })).toContain('same database');
    await source.query(`CREATE TYPE tone AS ENUM (); ALTER TABLE "order".audit ADD tone tone`);
    expect(await refusalOf({})).toContain('type "public.tone" does not exist');
    await target.query('CREATE SCHEMA "order"; CREATE TABLE "order".theirs ()');
    expect(await refusalOf({})).toContain('holds other data in order (table "order".theirs)');
    await addLine(source);
  });
});
