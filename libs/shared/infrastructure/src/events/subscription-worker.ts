import { type Log, type PlatformSettings } from '@cleave/shared/application';
import { ok, type PublishedEvent } from '@cleave/shared/domain';
import { isOutage } from '../database/database-errors';
import { describeError } from '../workers/describe-error';
import { underLease } from '../workers/lease';
import type { Round } from '../workers/loop';
import type { CheckpointState, Claim } from './checkpoint';
import type { Parking } from './parking';
import { RetryPolicy } from './retry-policy';
import type { LiveSubscription } from './subscriptions';

const BATCH_SIZE = 500;
/** Parking runs no handler, and may have to wait for a lock, so it has a time limit of its own. */
const PARKING_TIMEOUT_MS = 10_000;
/** Nothing announces the death of the replica at work, so the others keep looking. */
const STAND_BY: Round = { idleForMs: 250 };

/** Work under the checkpoint's lock. It calls `renew` whenever it has made progress. */
type Work = (state: CheckpointState, renew: () => void) => Promise<void>;

/** Delivers a subscription's events, a transaction per round: effects and progress together. */
export class SubscriptionWorker {
  private readonly retries: RetryPolicy;
  private readonly eventNames: readonly string[];

  constructor(
    private readonly subscription: LiveSubscription,
    private readonly settings: PlatformSettings,
    private readonly log: Log,
  ) {
    this.retries = new RetryPolicy(settings);
    this.eventNames = subscription.on.map(({ name }) => name);
  }

  async round(): Promise<Round> {
    const { checkpoint, parking } = this.subscription;
    const { position, isPaused, hasParked } = await checkpoint.read();
    if (isPaused) return 'idle';
    const released = hasParked ? await parking.nextReleased() : undefined;
    return released === undefined ? this.advance(position) : this.redeliver(position, released);
  }

  private async advance(from: number): Promise<Round> {
    const { name, feed, checkpoint, parking, delivery } = this.subscription;
    const length = this.retries.suspectsNextAfter(from) ? 1 : BATCH_SIZE;
    const { events, through, head, prunedThrough } = await feed.read(from, length, this.eventNames);
    if (through <= from) return 'idle';
    if (prunedThrough > from) {
      this.log.warn({ subscription: name, prunedThrough }, 'Earlier events have been pruned');
    }

    let reached = through;
    try {
      const isDone = await this.exclusively(
        from,
        { movingTo: through },
        async ({ hasParked }, renew) => {
          const held = hasParked ? await parking.heldAmong(events) : [];
          const deliverable = held.length > 0 ? events.filter((it) => !held.includes(it)) : events;
          reached = (await delivery.handle(deliverable, renew)) ?? through;
          await parking.queue(held.filter(({ position }) => position <= reached));
          if (reached < through) await checkpoint.moveTo(reached);
        },
      );
      if (!isDone) return STAND_BY;
    } catch (error) {
      return this.recover(error, events, from, async (event, ...reason) => {
        await parking.park(event, ...reason);
        await checkpoint.moveTo(event.position);
      });
    }
    this.retries.succeeded(reached);
    return reached < head ? 'more-waiting' : 'caught-up';
  }

  private async redeliver(at: number, position: number): Promise<Round> {
    const { feed, parking, delivery } = this.subscription;
    const events = await feed.at([position]);
    try {
      const isDone = await this.exclusively(at, {}, async (_state, renew) => {
        if ((await parking.nextReleased()) !== position) return;
        await delivery.handle(events, renew);
        await parking.remove(position);
      });
      if (!isDone) return STAND_BY;
    } catch (error) {
      return this.recover(error, events, at, (...failed) => parking.parkAgain(...failed));
    }
    this.retries.succeeded(position);
    return 'more-waiting';
  }

  private async recover(
    error: unknown,
    events: readonly PublishedEvent[],
    at: number,
    park: Parking['park'],
  ): Promise<Round> {
    if (isOutage(error)) throw error;
    const verdict = this.retries.failed(events, error);
    if ('retryInMs' in verdict) return { backOffMs: verdict.retryInMs };

    const { name } = this.subscription;
    const { park: event, attempts } = verdict;
    // An attempt that timed out keeps its lock until the server notices the cut connection.
    const isParked = await this.exclusively(at, { waits: true }, () =>
      park(event, describeError(error), attempts),
    );
    if (!isParked) return STAND_BY;
    const { position, correlationId } = event;
    this.log.error({ subscription: name, position, correlationId, error }, 'Event parked');
    this.retries.succeeded(position);
    return 'more-waiting';
  }

  /** False if another replica is at work on this subscription, or has been in the meantime. */
  private async exclusively(position: number, claim: Claim, work: Work): Promise<boolean> {
    const { database, checkpoint } = this.subscription;
    const timeoutMs = claim.waits ? PARKING_TIMEOUT_MS : this.settings.eventHandlerTimeoutMs;
    const lease = { server: database.server, timeoutMs };
    const result = await database.transaction((transaction) =>
      underLease(transaction, lease, async (renew) => {
        const state = await checkpoint.claimAt(position, claim);
        renew();
        if (state) await work(state, renew);
        return ok(state !== undefined);
      }),
    );
    return result.orThrow();
  }
}
