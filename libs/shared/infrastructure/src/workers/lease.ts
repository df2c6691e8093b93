import { isOutage } from '../database/database-errors';
import type { Server } from '../database/server';
import type { Transaction } from '../database/transaction';

const HEARTBEAT_MS = 1000;
const SILENCE_LIMIT_MS = 3500;

export class TimeoutError extends Error {
  override readonly name: string = 'TimeoutError';
}

class StalledError extends Error {
  override readonly name: string = 'StalledError';
}

export interface LeaseOptions {
  readonly server: Server;
  readonly timeoutMs: number;
}

/**
 * Runs work that holds a row lock for others to respect, and makes sure that the lock cannot
 * outlive it. If this process dies, freezes or is cut off, its heartbeat stops and PostgreSQL ends
 * the transaction. If the work hangs, the timeout does. `renew` starts the timeout afresh.
 */
export async function underLease<T>(
  transaction: Transaction,
  { server, timeoutMs }: LeaseOptions,
  work: (renew: () => void) => Promise<T>,
): Promise<T> {
  const terms = [`SET LOCAL idle_in_transaction_session_timeout = ${SILENCE_LIMIT_MS}`];
  if (server.noticesDeadClients) {
    terms.push(`SET LOCAL client_connection_check_interval = ${HEARTBEAT_MS}`);
  }
  let lastBeat = performance.now();
  let longestSilenceMs = 0;
  const noteSilence = (): void => {
    longestSilenceMs = Math.max(longestSilenceMs, performance.now() - lastBeat);
    lastBeat = performance.now();
  };
  const heartbeat = setInterval(() => {
    noteSilence();
    // A fault here also hits the work's next statement, which reports it.
    transaction.execute('SELECT').catch(() => undefined);
  }, HEARTBEAT_MS);

  let expire = (): void => undefined;
  const expired = new Promise<never>((_, reject) => {
    expire = (): void => {
      reject(new TimeoutError(`The handler did not finish within ${timeoutMs} ms.`));
      transaction.abandon();
    };
  });
  const deadline = setTimeout(expire, timeoutMs);
  try {
    const agreed = transaction.execute(terms.join('; '));
    const [, outcome] = await Promise.race([
      expired,
      Promise.all([agreed, work(() => deadline.refresh())]),
    ]);
    // After a silence, find out here whether the lease still holds.
    noteSilence();
    if (longestSilenceMs >= SILENCE_LIMIT_MS) await transaction.execute('SELECT');
    return outcome;
  } catch (error) {
    noteSilence();
    if (longestSilenceMs < SILENCE_LIMIT_MS || !isOutage(error)) throw error;
    // As an outage it would be waited out, and work that blocks the process would run for ever.
    throw new StalledError(`The process stood still for ${Math.round(longestSilenceMs)} ms.`);
  } finally {
    clearInterval(heartbeat);
    clearTimeout(deadline);
  }
}
