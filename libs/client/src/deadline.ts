import { type Failure, failure } from './answer';

/** The most that `setTimeout` takes. With more it fires at once. */
const MAX_TIMER_MS = 2 ** 31 - 1;

/** Ends a call when its time is up or its caller aborts it. */
export class Deadline {
  private readonly controller = new AbortController();
  private readonly endsAt: number;

  constructor(
    private readonly timeoutMs: number,
    private readonly callerSignal?: AbortSignal,
  ) {
    this.endsAt = performance.now() + timeoutMs;
  }

  /** Aborted once the call is over, for whatever reason. */
  get signal(): AbortSignal {
    return this.controller.signal;
  }

  /** The outcome of the work, unless the deadline comes first. */
  async race<T>(work: () => Promise<T>): Promise<T | Failure> {
    const aborted = failure('aborted', 'The call was aborted.');
    if (this.callerSignal?.aborted) return aborted;
    try {
      return await new Promise<T | Failure>((resolve, reject) => {
        this.callerSignal?.addEventListener('abort', () => resolve(aborted), {
          signal: this.signal,
        });
        this.after(this.timeoutMs, () =>
          resolve(failure('timeout', `There was no answer within ${this.timeoutMs} ms.`)),
        );
        work().then(resolve, reject);
      });
    } finally {
      this.controller.abort();
    }
  }

  allows(delayMs: number): boolean {
    return !this.signal.aborted && performance.now() + delayMs < this.endsAt;
  }

  /** Never resolves if the call ends meanwhile. */
  wait(delayMs: number): Promise<void> {
    return new Promise((resolve) => this.after(delayMs, resolve));
  }

  private after(delayMs: number, action: () => void): void {
    const timer = setTimeout(action, Math.min(delayMs, MAX_TIMER_MS));
    this.signal.addEventListener('abort', () => clearTimeout(timer));
  }
}
