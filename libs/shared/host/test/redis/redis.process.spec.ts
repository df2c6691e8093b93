import { build, Cached, newId, Public, startCall } from '@cleave/shared/application';
import { Money, ok, type Result } from '@cleave/shared/domain';
import { Teardown } from '@cleave/shared/host';
import { Invalidations, readersDigestsOf } from '@cleave/shared/infrastructure/internal';
import { redis as plugin } from '@cleave/shared/plugins/redis';
import { type Http, TestApplication, TestDatabase, waitFor } from '@cleave/shared/testing';
import { get } from '@cleave/shared/web';
import { TestRedis } from '@cleave/test-redis';
import { Query, QueryBus, QueryHandler } from '@nestjs/cqrs';
import { IsIn } from 'class-validator';
import { aNote } from '../fixtures/notes';
import { GetRank, GetRankHandler, liveNotes, Rank, Reads, Stream } from '../live/fixtures';

class Weight {
  readonly grams = 5;
}

const SAMPLES = {
  plain: {
    prices: [Money.of({ amount: '90071992547409.93', currency: 'USD' })],
    at: new Date('2026-03-01T12:00:00.123Z'),
    count: 2n ** 70n,
    bytes: Buffer.from('é'),
    byName: new Map([['a', new Set([1])]]),
    lookAlike: ['Money', { amount: '1' }],
    absent: undefined,
    none: null,
  },
  instance: { weight: new Weight() },
};

@Public()
@Cached({ seconds: 600, tags: () => [], sameForAllCallers: true })
class GetSample extends Query<Result<unknown>> {
  @IsIn(Object.keys(SAMPLES)) readonly kind!: keyof typeof SAMPLES;
}

@QueryHandler(GetSample)
class GetSampleHandler {
  constructor(private readonly reads: Reads) {}

  async execute({ kind }: GetSample) {
    await this.reads.pass();
    return ok(SAMPLES[kind]);
  }
}

@Public()
@Cached({ seconds: 600, tags: ({ id }: GetRank) => [id], sameForAllCallers: true })
class GetSharedRank extends GetRank {}

/** Its answer names the note, so that a test can tell its own entries in Redis. */
@QueryHandler(GetSharedRank)
class GetSharedRankHandler extends GetRankHandler {
  override async execute(query: GetRank) {
    return (await super.execute(query)).map((answer) => ({ ...answer, id: query.id }));
  }
}

const limited = (name: string) =>
  get(`notes/:id/${name}`, GetSharedRank, {
    summary: name,
    returns: Rank,
    rateLimit: { name, perMinute: 3 },
  });
const context = liveNotes(
  GetSampleHandler,
  GetSharedRankHandler,
  get('notes/:id/shared-rank', GetSharedRank, { summary: 'Get a shared rank', returns: Rank }),
  limited('up'),
  limited('down'),
);

const teardown = new Teardown();
let redis: TestRedis;
let database: TestDatabase;
let first: TestApplication;
let second: TestApplication;
let writer: Http;
let path: string;
let id: string;

async function start(environment = {}) {
  const app = await TestApplication.start([context], {
    database,
    plugins: [plugin],
    environment: {
      REDIS_URL: redis.url,
      REDIS_TIMEOUT_MS: '30000',
      RATE_LIMIT_PER_MINUTE: '100000',
      ...environment,
    },
  });
  teardown.add(() => app.stop());
  return app;
}

beforeAll(async () => {
  [redis, database] = await Promise.all([TestRedis.start(), TestDatabase.create()]);
  teardown.add(() => redis.stop());
  first = await start();
  second = await start();
  writer = await first.httpAs();
});
beforeEach(async () => {
  path = await aNote(writer, { rank: 1 });
  id = path.slice(-36);
  await redis.command('FLUSHALL');
});
afterEach(() => Stream.closeAll());
afterAll(() => teardown.run());

const rankOn = async (app: TestApplication) =>
  (await app.http.get<{ rank: number }>(`${path}/shared-rank`)).body.rank;
const setRank = async (rank: number, http = writer) =>
  expect((await http.send('PATCH', path, { body: { rank } })).status).toBe(204);
const setRankQuietly = (rank: number) =>
  database.query('UPDATE notes.notes SET rank = $1 WHERE id = $2', [rank, id]);
const connections = (app: TestApplication) =>
  app.logs.filter(({ msg }) => msg === 'Connected to Redis').length;

/** Nobody waits for a write to Redis, so an entry of the test before may arrive at any time. */
async function keysOfEntriesWith(text: string) {
  const keys = await redis.keys('cache:notes:*');
  const entries = await Promise.all(keys.map((key) => redis.command('GET', key)));
  return keys.filter((_, n) => entries[n]!.includes(text));
}
const keyOfEntryWith = (text: string) => waitFor(async () => (await keysOfEntriesWith(text))[0]);

/** Waits until these replicas have all read the latest write of the note. */
function settled(...apps: TestApplication[]) {
  const relays = apps.map((app) => app.get(Invalidations).relayOf('notes')!);
  return waitFor(() =>
    relays.every((it) => it.isUntouchedSince(relays[0]!.mark!, readersDigestsOf([id]))),
  );
}

/** Leaves the note's rank in Redis, and in the memory of that replica alone. Answers its key. */
async function shareFrom(app: TestApplication) {
  await settled(first, second, app);
  expect(await rankOn(app)).toBe(1);
  return keyOfEntryWith(id);
}

async function whileDown(work: () => Promise<void>) {
  const before = [first, second].map(connections);
  await redis.halt();
  try {
    await work();
  } finally {
    await redis.resume();
    await waitFor(() => [first, second].every((app, n) => connections(app) > before[n]!));
  }
}

describe('the second level of the cache', () => {
  it('serves another replica, and one that starts later', async () => {
    await shareFrom(first);
    await setRankQuietly(2);
    await aNote(writer);

    expect([await rankOn(second), await rankOn(await start())]).toEqual([1, 1]);
  });

  it('is invalidated by tag: for the writer at once, and for the others by the signal', async () => {
    await shareFrom(second);
    const stream = await Stream.of(second.http, `${path}/shared-rank`);

    for (const rank of [2, 3, 4]) {
      await setRank(rank);
      expect(await rankOn(first)).toBe(rank);
    }
    expect(await stream.shows(4)).toBe(true);
  });

  it('gives an entry no longer a life than it has left', async () => {
    const key = await shareFrom(first);
    await setRankQuietly(2);
    await redis.command('PEXPIRE', key, '1000');

    expect(await waitFor(async () => (await rankOn(second)) === 2)).toBe(true);
  });

  it('keeps tenants apart', async () => {
    const ask = (app: TestApplication, tenant: string) =>
      startCall({ correlationId: newId(), tenant }, () =>
        app.get(QueryBus).execute(build(GetSharedRank, { id })),
      );
    await settled(first, second);
    await ask(first, 'acme');
    await keyOfEntryWith(id);
    await setRankQuietly(2);

    expect(await ask(second, 'zenith')).toEqual(ok({ id, rank: 2, tenant: 'zenith' }));
    expect(await ask(second, 'acme')).toEqual(ok({ id, rank: 1, tenant: 'acme' }));
  });

  it('gives values back as their classes, and shares none that it could not', async () => {
    const sample = async (app: TestApplication, kind: keyof typeof SAMPLES) =>
      (await app.run(GetSample, { kind })).orThrow();
    await settled(first, second);
    await sample(first, 'instance');
    await sample(first, 'plain');
    await keyOfEntryWith('prices');
    expect(await keysOfEntriesWith('weight')).toEqual([]);
    second.get(Reads).meetWith();

    expect(await sample(second, 'plain')).toStrictEqual(SAMPLES.plain);
    await redis.command('FLUSHALL');
    expect(await sample(second, 'plain')).toStrictEqual(SAMPLES.plain);
    expect(second.get(Reads).arrivals).toBe(0);
    expect(await sample(second, 'instance')).toStrictEqual(SAMPLES.instance);
    expect(first.logs).toContainEqual(
      expect.objectContaining({ useCase: 'GetSample', path: '.value.weight' }),
    );
  });

  it('passes over an entry that it cannot read', async () => {
    const key = await shareFrom(first);
    await redis.command('SET', key, 'nonsense', 'EX', '600');

    expect(await rankOn(second)).toBe(1);
  });
});

const statusesOn = async (route: string, apps: TestApplication[]) => {
  const statuses = [];
  for (const { http } of apps) statuses.push((await http.get(`${path}/${route}`)).status);
  return statuses;
};

it('makes a rate limit hold across replicas', async () => {
  expect(await statusesOn('up', [first, second, first, second])).toEqual([200, 200, 200, 429]);
  const [key] = await redis.keys('rate:notes.up *');
  expect(Number(await redis.command('PTTL', key!))).toBeGreaterThan(0);
});

describe('when Redis', () => {
  it('is down, requests succeed, replicas start, and each counts for itself', async () => {
    await statusesOn('down', [first, first]);

    await whileDown(async () => {
      await setRank(2);
      expect([await rankOn(first), await rankOn(await start())]).toEqual([2, 2]);
      expect(await statusesOn('down', [first, first, second])).toEqual([200, 429, 200]);
    });
  });

  it('comes back with old entries, no replica believes them', async () => {
    const key = await shareFrom(second);
    await redis.command('SAVE');
    const old = await redis.command('GET', key);
    await whileDown(() => setRank(2));
    await settled(first, second);

    for (const app of [first, second, await start()]) {
      expect(await redis.command('GET', key)).toBe(old);
      expect(await rankOn(app)).toBe(2);
      await waitFor(async () => (await redis.command('GET', key)) !== old);
      await redis.command('SET', key, old, 'EX', '600');
    }
  });

  it('hangs, requests succeed, and a writer reads its write then and afterwards', async () => {
    const impatient = await start({ REDIS_TIMEOUT_MS: '300' });
    const http = await impatient.httpAs();
    await shareFrom(first);

    let connected = 0;
    await redis.whileFrozen(async () => {
      await setRank(2, http);
      expect(await rankOn(impatient)).toBe(2);
      await waitFor(() => JSON.stringify(impatient.logs).includes('Cannot use REDIS_URL'));
      connected = connections(impatient);
      await setRank(3, http);
    });
    await waitFor(() => connections(impatient) > connected);

    expect(await rankOn(impatient)).toBe(3);
  });

  it('refuses the login, the log says so without the password', async () => {
    const app = await start({ REDIS_URL: redis.url.replace('//', '//ada:sesame@') });

    expect(await rankOn(app)).toBe(1);
    expect(JSON.stringify(app.logs)).toContain('WRONGPASS');
    expect(JSON.stringify(app.logs)).not.toContain('sesame');
  });

  it('is not named, the plugin is idle', async () => {
    const app = await start({ REDIS_URL: '' });

    expect([await rankOn(app), await redis.keys()]).toEqual([1, []]);
  });
});
