import { type Failure, FailureError } from './failure';

/** What a decision or a use case came to: a value, or an expected failure. */
export type Result<T = void> = Ok<T> | Failed;

abstract class Outcome {
  map<T, U>(this: Result<T>, transform: (value: T) => U): Result<U> {
    return this.ok ? new Ok(transform(this.value)) : this;
  }

  /** Takes the next step, which may be asynchronous, unless this one failed. */
  andThen<T, Next extends Result<unknown> | Promise<Result<unknown>>>(
    this: Result<T>,
    step: (value: T) => Next,
  ): Next | Failed {
    return this.ok ? step(this.value) : this;
  }

  orThrow<T>(this: Result<T>): T {
    if (!this.ok) throw new FailureError(this.failure);
    return this.value;
  }
}

class Ok<T> extends Outcome {
  readonly ok = true;

  constructor(readonly value: T) {
    super();
  }
}

class Failed extends Outcome {
  readonly ok = false;

  constructor(readonly failure: Failure) {
    super();
  }
}

export type { Failed, Ok };

export function ok(): Result;
export function ok<T>(value: T): Result<T>;
export function ok<T>(value?: T): Result<T | undefined> {
  return new Ok(value);
}

export function fail(failure: Failure): Failed {
  return new Failed(failure);
}

export function found<T>(value: T | undefined, otherwise: Failure): Result<T> {
  return value === undefined ? fail(otherwise) : ok(value);
}

/** Every value, or the first failure. */
export function allOf<T>(results: readonly Result<T>[]): Result<T[]> {
  const values: T[] = [];
  for (const result of results) {
    if (!result.ok) return result;
    values.push(result.value);
  }
  return ok(values);
}
