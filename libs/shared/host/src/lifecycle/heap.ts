import { PerformanceObserver } from 'node:perf_hooks';
import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8';

/** That of Node 24. V8 complains of a flag that it does not know. */
export const NEWEST_TRIED_V8 = 13;
/** Each half of the young generation doubles, so it stops at 32 MB, and not at Node 24's 64. */
const FULL_GROWN_BYTES = 24 * 2 ** 20;

/**
 * On a large machine V8 lets garbage pile up to several times the live heap, so a long backlog
 * looks like a leak. Collecting sooner costs little, since the live heap is small.
 */
export function limitHeapGrowth(): void {
  if (!isChosenByUser(/heap.growing.percent/)) setFlagsFromString('--heap-growing-percent=50');
  if (isChosenByUser(/max.semi.space.size/)) return;
  // The limit itself cannot be changed in a running process, but the growth towards it can.
  const afterCollection = (): void => letYoungGenerationGrow(!isYoungGenerationFullGrown());
  new PerformanceObserver(afterCollection).observe({ type: 'gc' });
}

let mayGrow = true;

export function letYoungGenerationGrow(may: boolean): void {
  if (may === mayGrow || parseInt(process.versions.v8) > NEWEST_TRIED_V8) return;
  mayGrow = may;
  setFlagsFromString(`--semi-space-growth-factor=${may ? 2 : 1}`);
}

function isYoungGenerationFullGrown(): boolean {
  const young = getHeapSpaceStatistics().find(({ space_name: name }) => name === 'new_space');
  const half = young ? young.space_used_size + young.space_available_size : 0;
  return half > FULL_GROWN_BYTES;
}

function isChosenByUser(flag: RegExp): boolean {
  return flag.test([...process.execArgv, process.env['NODE_OPTIONS']].join(' '));
}
