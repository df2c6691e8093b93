import type { PlatformSettings } from '@cleave/shared/application';
import type { PublishedEvent } from '@cleave/shared/domain';
import { isConcurrentChange } from '../database/database-errors';

const MAX_LOST_RACES = 20;
const MAX_BACKOFF_MS = 30_000;

export type Verdict =
  { readonly retryInMs: number } | { readonly park: PublishedEvent; readonly attempts: number };

/** Decides what follows when a subscription's handler fails for a reason other than an outage. */
export class RetryPolicy {
  private lostRaces = 0;
  private suspectThrough = 0;
  private failing = { position: 0, attempts: 0 };

  constructor(private readonly settings: PlatformSettings) {}

  /** Whether the event after this position was in a batch that failed, and must go alone. */
  suspectsNextAfter(position: number): boolean {
    return position < this.suspectThrough;
  }

  succeeded(position: number): void {
    this.lostRaces = 0;
    this.failing = { position: 0, attempts: 0 };
    if (position >= this.suspectThrough) this.suspectThrough = 0;
  }

  failed(events: readonly PublishedEvent[], error: unknown): Verdict {
    const last = events.at(-1);
    if (!last) throw error;
    if (isConcurrentChange(error) && ++this.lostRaces <= MAX_LOST_RACES) {
      return { retryInMs: Math.random() * 10 * this.lostRaces };
    }
    if (events.length > 1) {
      this.suspectThrough = last.position;
      return { retryInMs: 0 };
    }

    const { eventMaxAttempts, eventRetryMs } = this.settings;
    const attempts = this.failing.position === last.position ? this.failing.attempts + 1 : 1;
    this.failing = { position: last.position, attempts };
    if (attempts >= eventMaxAttempts) return { park: last, attempts };
    return { retryInMs: Math.min(eventRetryMs * 2 ** (attempts - 1), MAX_BACKOFF_MS) };
  }
}
