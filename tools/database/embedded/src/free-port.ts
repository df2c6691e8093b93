import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:net';

/** Below those that the system hands out, so that no other socket gets one before it is bound. */
const [FIRST_PORT, PORTS] = [20_000, 10_000];
let turn = randomInt(PORTS);

/** Another one with each call. */
export async function freePort(): Promise<number> {
  for (let attempt = 1; ; attempt++) {
    const port = FIRST_PORT + (turn++ % PORTS);
    try {
      const listener = createServer().listen(port, '127.0.0.1');
      await once(listener, 'listening');
      await once(listener.close(), 'close');
      return port;
    } catch (error) {
      if (attempt === PORTS) throw error;
    }
  }
}
