import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { dirname, join } from 'node:path';
import { BuiltApp } from '@cleave/app-harness';
import { freePort } from '@cleave/embedded-database';
import { Teardown } from '@cleave/shared/host';
import { TestDatabase, waitFor } from '@cleave/shared/testing';
import { PgBouncer } from '@cleave/system-postgres';
import { ADD_COLUMN, ADD_INDEX, describeLocking } from './fixtures/guarantees';
import { Shelf } from './fixtures/shelf';

const teardown = new Teardown();
let database: TestDatabase;

beforeAll(async () => {
  database = await TestDatabase.create();
});
afterEach(async () => {
  await Shelf.endSessions();
  await teardown.run();
});

describe('behind PgBouncer in transaction mode', () => {
  describeLocking(async () => {
    const shelf = await Shelf.in(database);
    const bouncer = await PgBouncer.start(shelf.url);
    teardown.add(() => bouncer.stop());
    shelf.migrationUrl = bouncer.inFrontOf(shelf.url);
    await shelf.migrate();
    return shelf;
  });
});

describe('a built app', () => {
  const TO_SERVE = {
    SHELF_SECRET: 'secret',
    ELSEWHERE_URL: 'http://127.0.0.1:1',
    ROLE: 'worker',
    HOST: '127.0.0.1',
  };
  let app: BuiltApp;
  let shelf: Shelf;

  beforeAll(async () => {
    app = await BuiltApp.of('startup', { entryPoints: [join(__dirname, 'fixtures/main.ts')] });
  });
  afterAll(() => app.remove());
  beforeEach(async () => {
    shelf = await Shelf.in(database);
    await shelf.migrate();
  });

  function run(argument: string, statement: string, settings = {}) {
    const env = {
      NODE_ENV: 'production',
      DATABASE_URL: shelf.url,
      SHELF: shelf.schema,
      STATEMENT: statement.replaceAll('$.', `${shelf.schema}.`),
      ...settings,
    };
    const child = spawn(process.execPath, [app.main, argument], { cwd: dirname(app.main), env });
    teardown.add(() => child.kill('SIGKILL'));
    const running = { child, output: '', exitCode: once(child, 'close').then(([code]) => code) };
    for (const it of [child.stdout, child.stderr])
      it.on('data', (text) => (running.output += text));
    return running;
  }

  it('migrates with no setting but the database’s, beside a replica that has the port', async () => {
    const PORT = await freePort();
    const replica = createServer().listen(PORT, '127.0.0.1');
    teardown.add(() => replica.close());

    const migration = run('migrate', ADD_COLUMN, { PORT, HOST: '127.0.0.1' });

    expect(await migration.exitCode).toBe(0);
    expect(migration.output).toContain('Second1800000000001');
    expect(await shelf.rows(`SELECT pages FROM ${shelf.books}`)).toHaveLength(3);
  });

  it('exits with 1 when a migration fails', async () => {
    const migration = run('migrate', 'DROP TABLE $.missing');

    expect(await migration.exitCode).toBe(1);
    expect(migration.output).toMatch(/Cannot migrate shelf\d+: .*"missing" does not exist/);
  });

  it.each([
    ['migrate', 1],
    ['--unknown', 0],
  ])('obeys SIGTERM while it waits, given %s, and exits with %d', async (argument, code) => {
    await shelf.backup();
    const migration = run(argument, ADD_COLUMN, { ...TO_SERVE, PORT: 0 });
    await waitFor(() => migration.output.includes('"application":"pg_dump"'));

    migration.child.kill('SIGTERM');

    expect(await migration.exitCode).toBe(code);
  });

  it('says that a mistyped command is none, and serves', async () => {
    const serving = run('migrat', ADD_COLUMN, { ...TO_SERVE, PORT: 0 });

    await waitFor(() => serving.output.includes('"msg":"Ready"'));

    expect(serving.output).toContain('No command is named "migrat"');
  });

  it('finishes an index whose builder was killed', async () => {
    const writer = await shelf.writer();
    const killed = run('migrate', ADD_INDEX);
    await shelf.waiting(`by_title ON ${shelf.books}`);
    killed.child.kill('SIGKILL');
    await killed.exitCode;

    const next = run('migrate', ADD_INDEX);
    await waitFor(() => next.output.includes('an index build'));
    await writer.query('COMMIT');

    expect(await next.exitCode).toBe(0);
    expect(await shelf.indexes()).toEqual({ by_title: true });
  });
});
