import { join } from 'node:path';
import { AppProcess, BuiltApp } from '@cleave/app-harness';
import { Teardown } from '@cleave/shared/host';
import { tally, testApplication, waitFor } from '@cleave/shared/testing';
import { errandsOf, errandsWith } from './fixtures/errands';
import { KINDS } from './fixtures/kinds';

const { Sweep, Phone } = KINDS;
const api = testApplication([errandsWith(Sweep, Phone)], { environment: { ROLE: 'api' } });
const { schedule, effects, stored, reset } = errandsOf(api);
const teardown = new Teardown();
let built: BuiltApp;

async function startWorker(settings = {}) {
  const database = await api().database.settingsFor(['errands']);
  const worker = await AppProcess.start(built.main, { ...database, ROLE: 'worker', ...settings });
  teardown.add(() => worker.stop('SIGKILL'));
  return worker;
}

const printed = (worker: AppProcess, ...lines: string[]) =>
  waitFor(() => lines.every((line) => worker.output.includes(line)), { what: String(lines) });

beforeAll(async () => {
  built = await BuiltApp.of('startup', { entryPoints: [join(__dirname, 'fixtures/main.ts')] });
});
beforeEach(reset);
afterEach(() => teardown.run());
afterAll(() => built.remove());

it('another replica takes over from one that is killed, and one that freezes, after 10 s', async () => {
  const hold = async (worker: AppProcess, fate: string) => {
    await schedule(Sweep, `${fate} sweep`);
    await schedule(Phone, `${fate} call`);
    await printed(worker, `Holds ${fate} sweep`, `Holds ${fate} call`);
  };
  const frozen = await startWorker({ HOLD: 'yes' });
  await hold(frozen, 'frozen');
  // Before the other freezes, since a start on a busy machine may outlast a lease.
  const killed = await startWorker({ HOLD: 'yes' });
  process.kill(frozen.pid!, 'SIGSTOP');
  await hold(killed, 'killed');
  process.kill(killed.pid!, 'SIGKILL');
  const [{ lapse }] = await api().database.query(`
    SELECT extract(epoch FROM max(lease_ends_at) - now())::float8 AS lapse FROM errands.platform_tasks`);
  await startWorker();
  await waitFor(async () => (await stored()).length === 0);
  process.kill(frozen.pid!, 'SIGCONT');
  await printed(frozen, 'Aborted frozen sweep', 'Aborted frozen call');

  expect(lapse).toBeLessThanOrEqual(10);
  expect(await frozen.stop()).toBe(0);
  expect(await stored()).toEqual([]);
  expect(tally(await effects())).toEqual({
    'frozen sweep': 1,
    'killed sweep': 1,
    'frozen call': 2,
    'killed call': 2,
  });
});

it('a task that kills the process fails for good, and its neighbours finish', async () => {
  for (const label of ['a', 'poison', 'b']) await schedule(Sweep, label);
  const isSettled = async () => (await stored()).every(({ due_at }) => due_at === null);
  while (!(await isSettled())) {
    // As if the last worker had been dead for a lease.
    await api().database.query('UPDATE errands.platform_tasks SET lease_ends_at = now()');
    const worker = await startWorker().catch(() => undefined);
    await waitFor(async () => !worker || !isAlive(worker) || (await isSettled()));
  }

  expect(await effects()).toEqual(['a', 'b']);
  expect(await stored()).toMatchObject([
    { input: { label: 'poison' }, attempts: 3, error: expect.stringContaining('3 times') },
  ]);
});

function isAlive({ pid }: AppProcess) {
  try {
    return process.kill(pid!, 0);
  } catch {
    return false;
  }
}
