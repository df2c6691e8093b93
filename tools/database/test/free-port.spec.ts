import { once } from 'node:events';
import { createServer } from 'node:net';
import { freePort } from '@cleave/embedded-database';
import { times } from '@cleave/shared/testing';

const FIRST_EPHEMERAL_PORT = 32_768;

it('gives each caller another port, and none that the system may give to a socket', async () => {
  const ports = await times(20, freePort);

  expect(new Set(ports).size).toBe(20);
  expect(Math.max(...ports)).toBeLessThan(FIRST_EPHEMERAL_PORT);
});

it('passes over a port that is taken', async () => {
  const next = (await freePort()) + 1;
  const holder = createServer().listen(next, '127.0.0.1');
  // If another program has it, it is taken all the same.
  await once(holder, 'listening').catch(() => undefined);

  const port = await freePort();
  holder.close();

  expect(port).not.toBe(next);
});
