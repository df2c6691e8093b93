import { setImmediate } from 'node:timers/promises';

let pending: Promise<void> | undefined;

/**
 * Resolves once the event loop has dealt with all sockets that are ready. Writes that wait for it
 * go out in one run, which costs far less than waking their readers one at a time.
 */
export function endOfTurn(): Promise<void> {
  return (pending ??= setImmediate().then(() => (pending = undefined)));
}
