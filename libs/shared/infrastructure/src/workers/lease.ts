import type { Server } from '../database/server';
import type { Transaction } from '../database/transaction';

const HEARTBEAT_MS = 1000;
const SILENCE_LIMIT_MS = 3500;

export class TimeoutError extends Error {
  override readonly name: string = 'TimeoutError';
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
  const heartbeat = setInterval(() => {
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
    return outcome;
  } finally {
    clearInterval(heartbeat);
    clearTimeout(deadline);
  }
}
