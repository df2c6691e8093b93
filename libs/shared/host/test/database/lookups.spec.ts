import { defineContext } from '@cleave/shared/host';
import { type Database, Databases, type Sql, sql } from '@cleave/shared/infrastructure';
import { TestApplication } from '@cleave/shared/testing';

let app: TestApplication;
let database: Database;

beforeAll(async () => {
  app = await TestApplication.start([defineContext('store', {})]);
  database = app.get(Databases).of('store');
});
afterAll(() => app.stop());

const lookUp = async <Row>(query: Sql) => (await database.query<Row>(query, { isLookup: true }))[0];

/** Each one's row, or the message of its error. */
const outcomesOf = <Key>(keys: Key[], queryOf: (key: Key) => Sql) =>
  Promise.all(keys.map((key) => lookUp(queryOf(key)).catch((error: Error) => error.message)));

afterEach(() => {
  const { open, idle } = database.pools.requests.usage;
  expect(open).toBe(idle);
});

it('sends 16 lookups of a kind over one connection, and gives each its own answer', async () => {
  const keys = Array.from({ length: 20 }, (_, index) => index);
  type Row = { key: number; pid: number };
  const rows = await Promise.all(
    keys.map((key) => lookUp<Row>(sql`SELECT ${key}::int AS key, pg_backend_pid() AS pid`)),
  );

  expect(rows.map((row) => row!.key)).toEqual(keys);
  expect(new Set(rows.slice(0, 16).map((row) => row!.pid)).size).toBe(1);
});

it('keeps a failure to the lookup that causes it', async () => {
  const unsendable = {
    toPostgres: () => {
      throw new Error('no');
    },
  };
  const keys = [1, 0, 'text', unsendable, 2];

  expect(await outcomesOf(keys, (key) => sql`SELECT 2 / ${key}::int AS half`)).toEqual([
    { half: 2 },
    'division by zero',
    expect.stringContaining('A value cannot be used'),
    'The value $1 cannot be sent: no',
    { half: 1 },
  ]);
});

it('tells each lookup why their statement cannot be prepared', async () => {
  expect(await outcomesOf([1, 2], (key) => sql`SELECT FROM store.gone WHERE key = ${key}`)).toEqual(
    Array(2).fill('relation "store.gone" does not exist'),
  );
});

it('answers them all after their table has changed', async () => {
  const lookUpBoth = () =>
    outcomesOf([1, 2], (key) => sql`SELECT * FROM store.things WHERE key = ${key}`);
  await database.manager.query('CREATE TABLE store.things AS SELECT generate_series(1, 2) AS key');
  await lookUpBoth();
  await app.database.query('ALTER TABLE store.things ADD extra int');

  expect(await lookUpBoth()).toEqual([1, 2].map((key) => ({ key, extra: null })));
});

it('fails those that a lost connection has not answered', async () => {
  const endingIf = (ends: boolean) =>
    sql`SELECT CASE WHEN ${ends} THEN pg_terminate_backend(pg_backend_pid()) END AS ended`;

  expect(await outcomesOf([false, true, false], endingIf)).toEqual([
    { ended: null },
    ...Array(2).fill(expect.stringContaining('The database is not available')),
  ]);
});
