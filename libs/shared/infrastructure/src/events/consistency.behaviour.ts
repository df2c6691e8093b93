import { setTimeout as delay } from 'node:timers/promises';
import {
  activeCall,
  Behaviour,
  BEHAVIOUR_ORDER,
  type Dispatch,
  type UseCase,
} from '@cleave/shared/application';
import { fail, ok, type Result, unavailable } from '@cleave/shared/domain';
import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { type AwaitedEvent, parseConsistencyTokens } from './consistency-token';
import { Subscriptions } from './subscriptions';

const MAX_WAIT_MS = 5000;
const MAX_CHECK_INTERVAL_MS = 100;
const NOT_CAUGHT_UP = unavailable(
  'not-caught-up',
  'The events of the Consistency-Token have not been handled yet. Try again.',
);

/** Holds a request back until its context has handled the events that its tokens name. */
@Injectable()
export class ConsistencyBehaviour extends Behaviour {
  override readonly order: number = BEHAVIOUR_ORDER.consistency;
  /** Clients repeat their tokens, and an event's position never changes. */
  private readonly positions = new LRUCache<string, number>({ max: 10_000 });

  constructor(private readonly subscriptions: Subscriptions) {
    super();
  }

  wrap(next: Dispatch, { context }: UseCase): Dispatch {
    return (request) => {
      const { exchange, unitOfWork } = activeCall() ?? {};
      if (!exchange?.consistencyTokens || unitOfWork) return next(request);
      return this.waitFor(exchange.consistencyTokens, context).then((caughtUp) =>
        caughtUp.andThen(() => next(request)),
      );
    };
  }

  private async waitFor(tokens: string, context?: string): Promise<Result> {
    const awaited = parseConsistencyTokens(tokens);
    if (!awaited.ok) return awaited;
    const deadline = performance.now() + MAX_WAIT_MS;
    for (let intervalMs = 2; !(await this.hasHandled(awaited.value, context)); intervalMs *= 1.5) {
      const leftMs = deadline - performance.now();
      if (leftMs <= 0) return fail(NOT_CAUGHT_UP);
      await delay(Math.min(intervalMs, MAX_CHECK_INTERVAL_MS, leftMs));
    }
    return ok();
  }

  private async hasHandled(events: readonly AwaitedEvent[], context?: string): Promise<boolean> {
    const own = this.subscriptions.all.filter((subscription) => subscription.context === context);
    for (const { source, feed, checkpoint, parking } of own) {
      const needed: number[] = [];
      for (const { id } of events.filter((event) => event.source === source)) {
        const position = this.positions.get(id) ?? (await feed.positionOf(id));
        if (position === undefined) return false;
        this.positions.set(id, position);
        needed.push(position);
      }
      if (needed.length === 0) continue;
      const { position, hasParked } = await checkpoint.read();
      if (position < Math.max(...needed)) return false;
      if (hasParked && (await parking.holdsAny(needed))) return false;
    }
    return true;
  }
}
