const KEYWORDS = `arguments await break case catch class const continue debugger default delete do
  else enum eval export extends false finally for function if implements import in instanceof
  interface let new null package private protected public return static super switch this throw
  true try typeof undefined var void while with yield`;

/** Compiled code uses these although the source does not, in decorator metadata for one. */
const IMPLIED = 'Array Boolean Date Function Number Object Promise Reflect String Symbol';

const RESERVED = new Set(`${KEYWORDS} ${IMPLIED} exports module require`.split(/\s+/));

/** Whether a class or a variable must not have this name. A property may. */
export function isReserved(identifier: string): boolean {
  return RESERVED.has(identifier);
}
