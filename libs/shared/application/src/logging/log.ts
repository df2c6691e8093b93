/** Structured logs. Keep messages constant, and put whatever varies in `fields`. */
export abstract class Log {
  abstract debug(fields: object, message: string): void;
  abstract info(fields: object, message: string): void;
  abstract warn(fields: object, message: string): void;
  abstract error(fields: object, message: string): void;
}

export function messageOf(error: unknown): string {
  // A connection refused on several addresses is an AggregateError without a message of its own.
  if (error instanceof AggregateError && !error.message) return messageOf(error.errors[0]);
  const message = (error as { message?: unknown } | null | undefined)?.message;
  return typeof message === 'string' ? message : String(error);
}
