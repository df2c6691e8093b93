import type { HttpAnswer } from './http';

/** Starts the work that many times at once. */
export function times<T>(count: number, work: (index: number) => Promise<T>): Promise<T[]> {
  return Promise.all(Array.from({ length: count }, (_, index) => work(index)));
}

/** How often each value occurs. */
export function tally(values: readonly (string | number)[]): Record<string, number> {
  const counts: Record<string, number> = {};
  for (const value of values) counts[value] = (counts[value] ?? 0) + 1;
  return counts;
}

export function statusCounts(answers: readonly HttpAnswer[]): Record<string, number> {
  return tally(answers.map(({ status }) => status));
}
