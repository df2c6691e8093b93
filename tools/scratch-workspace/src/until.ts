import { setTimeout as delay } from 'node:timers/promises';

const PATIENCE_MS = 40_000;

/** Polls until `attempt` gives a truthy value, and returns it. */
export async function until<T>(
  attempt: () => T | Promise<T>,
  describeFailure = (): string => `Timed out waiting for ${attempt.toString()}`,
): Promise<NonNullable<T>> {
  const deadline = Date.now() + PATIENCE_MS;
  while (Date.now() < deadline) {
    const result = await attempt();
    if (result) return result;
    await delay(20);
  }
  throw new Error(describeFailure());
}
