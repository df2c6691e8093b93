import type { Outcome } from './exchange';

const TRANSIENT_STATUSES = [429, 502, 503, 504];
const FIRST_DELAY_MS = 100;
const MAX_DELAY_MS = 5000;

/** How long to wait before the next attempt, or `undefined` if another one would not help. */
export function retryDelayOf({ answer, headers }: Outcome, retry: number): number | undefined {
  if (answer.ok) return undefined;
  const { status, code } = answer.problem;
  if (code !== 'network-error' && !TRANSIENT_STATUSES.includes(status)) return undefined;

  const askedMs = Number(headers?.get('retry-after')) * 1000 || 0;
  // Random, so that the clients of a restarted server do not all come back at once.
  const backoffMs = Math.min(FIRST_DELAY_MS * 2 ** retry, MAX_DELAY_MS) * (0.5 + Math.random() / 2);
  return askedMs + backoffMs;
}
