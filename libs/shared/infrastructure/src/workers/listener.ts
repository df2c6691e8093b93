import { once } from 'node:events';
import type { Log } from '@cleave/shared/application';
import { type Server, withClient } from '../database/server';
import { Loop, type Round } from './loop';

export const CHANNEL = 'wake_workers';

export interface ListenerEvents {
  readonly onMessage: (message: string) => void;
  /** Whatever was sent while it was away is lost. */
  readonly onConnected: () => void;
}

/** Keeps one connection listening for notifications, and reconnects when it is lost. */
export class Listener {
  private readonly stopping = new AbortController();
  private readonly loop: Loop;

  constructor(
    private readonly server: Server,
    log: Log,
    private readonly events: ListenerEvents,
  ) {
    const name = `listener on ${server.address}`;
    this.loop = new Loop({ name, log, pollMs: 250, round: () => this.listenUntilLost() });
    this.loop.start();
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await this.loop.stop();
  }

  private listenUntilLost(): Promise<Round> {
    return withClient(this.server.url, async (client): Promise<Round> => {
      client.on('notification', ({ payload = '' }) => {
        this.events.onMessage(payload);
      });
      const ended = once(client, 'end', { signal: this.stopping.signal }).catch(() => undefined);
      await client.query(`LISTEN ${CHANNEL}`);
      this.events.onConnected();
      await ended;
      return 'idle';
    });
  }
}
