import type { CallOptions } from '../src';
import { done, scriptedApi } from './scripted-api';

/** Each command is answered with the token that it names. */
function writer() {
  const { api, sent } = scriptedApi(({ url }) => {
    const token = /jobs\/(.+)\/run/.exec(url)?.[1];
    return done(token ? { 'consistency-token': token } : {});
  });
  return {
    write: (job: string, options?: CallOptions) => api.call('ops.RunJob', { job }, options),
    carried: async () => {
      await api.call('ops.ListJobs');
      return sent('consistency-token').at(-1)?.split(',');
    },
  };
}

afterEach(() => jest.useRealTimers());

it('carries the latest token of each context', async () => {
  const { write, carried } = writer();

  for (const token of ['a.1', 'b.1', 'a.2']) await write(token);

  expect(await carried()).toEqual(['b.1', 'a.2']);
});

it('keeps the tokens of overlapping commands until a later one covers them', async () => {
  const { write, carried } = writer();

  await Promise.all([write('a.1'), write('a.2')]);
  expect(await carried()).toEqual(['a.1', 'a.2']);

  await write('a.3');
  expect(await carried()).toEqual(['a.3']);
});

it('lets no token that may be a replay cover another', async () => {
  const { write, carried } = writer();

  await write('a.new');
  await write('a.old', { idempotencyKey: 'from-yesterday' });

  expect(await carried()).toEqual(['a.new', 'a.old']);
});

it('sends at most 64, without losing a context', async () => {
  const { write, carried } = writer();

  await write('b.1');
  await Promise.all(Array.from({ length: 100 }, (_, index) => write(`a.${index}`)));

  expect(await carried()).toHaveLength(64);
  expect(await carried()).toEqual(expect.arrayContaining(['b.1', 'a.99']));
});

it('forgets a token after ten seconds', async () => {
  jest.useFakeTimers();
  const { write, carried } = writer();
  await write('a.1');

  jest.advanceTimersByTime(9999);
  expect(await carried()).toEqual(['a.1']);
  jest.advanceTimersByTime(1);
  expect(await carried()).toBeUndefined();
});
