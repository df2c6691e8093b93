export type CursorValues = readonly (string | null)[];

/** A cursor holds the last row's sort values, and the order that they make sense in. */
export function encodeCursor(order: string, values: CursorValues): string {
  return Buffer.from(JSON.stringify([order, ...values])).toString('base64url');
}

/** `undefined` if the cursor is garbled or was made for another order. */
export function decodeCursor(order: string, cursor: string): CursorValues | undefined {
  try {
    const parts: unknown = JSON.parse(Buffer.from(cursor, 'base64url').toString());
    if (!Array.isArray(parts) || parts[0] !== order) return undefined;
    const values: unknown[] = parts.slice(1);
    return values.every((value) => typeof value === 'string' || value === null)
      ? values
      : undefined;
  } catch {
    return undefined;
  }
}

export const BAD_CURSOR = 'cursor must be the nextCursor of this list, with the same sort';
