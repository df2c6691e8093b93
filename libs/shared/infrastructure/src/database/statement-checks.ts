import { messageOf } from '@cleave/shared/application';
import { DatabaseError } from 'pg';
import { prepareValue } from './pg-internals';
import type { Statement } from './sql';

const MAX_VALUES = 65_535;
const STREAMING_COPY = /^\s*COPY\b.*\b(FROM\s+STDIN|TO\s+STDOUT)\b/is;
const TRANSACTION_END = /^\s*(COMMIT|END|ABORT|ROLLBACK(?!(\s+\w+)?\s+TO\b))\b/i;
const RUNS_CODE = /^\s*(CALL|DO)\b/i;
const SESSION_CHANGE =
  /(^|;)\s*(SET\s+(?!\s|LOCAL\b|TRANSACTION\b|CONSTRAINTS\b)|RESET\b|DISCARD\b|DEALLOCATE\b)|set_config\([^)]*false\s*\)/i;

/**
 * The values as they travel. Throws for a statement that cannot be sent: `pg` would find out
 * halfway through writing it, and then give its answers to the wrong calls.
 */
export function sendableValuesOf({ text, values }: Statement): unknown[] {
  if (text.includes('\0')) throw new TypeError('The text of a statement cannot hold NUL.');
  if (STREAMING_COPY.test(text)) {
    throw new TypeError('COPY needs a connection of its own. Use withClient.');
  }
  if (values.length > MAX_VALUES) {
    throw new RangeError(`A statement takes at most ${MAX_VALUES} values. Pass them as an array.`);
  }
  return values.map((value, index) => {
    try {
      return prepareValue(value);
    } catch (cause) {
      throw new TypeError(`The value $${index + 1} cannot be sent: ${messageOf(cause)}`, { cause });
    }
  });
}

export function endsTransaction(text: string): boolean {
  return TRANSACTION_END.test(text);
}

/** Outside a transaction, such a statement can commit in its midst. */
export function mayCommit(text: string): boolean {
  return RUNS_CODE.test(text);
}

/** Whether its effect would outlast the call, and reach whoever has the connection next. */
export function changesSession(text: string): boolean {
  return SESSION_CHANGE.test(text);
}

/** A prepared statement keeps the types that its result and its values had when it was made. */
export function mayBeOutdated(error: Error): error is DatabaseError {
  if (!(error instanceof DatabaseError)) return false;
  const { code = '', routine, where = '' } = error;
  const refusesValue = code.startsWith('22') && /\$\d/.test(where);
  // It was sent behind the one that should have prepared it, and that one has failed.
  const isMissing = code === '26000';
  const mismatches = routine === 'RevalidateCachedQuery' || /^42(883|804|846|704)$/.test(code);
  return mismatches || refusesValue || isMissing;
}

/** As `VACUUM` does, or a procedure that commits. */
export function needsOwnTransaction(error: unknown): boolean {
  return error instanceof DatabaseError && (error.code === '25001' || error.code === '2D000');
}
