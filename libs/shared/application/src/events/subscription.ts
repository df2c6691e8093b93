import type { EventType, PublishedEvent, Result } from '@cleave/shared/domain';
import { applyDecorators, Injectable } from '@nestjs/common';
import { type Class, Trait } from '../metadata/trait';

export interface SubscriptionOptions {
  /** `<context>.<purpose>`. Progress is stored under it, so a new name starts over. */
  readonly name: string;
  /** Events of one source context. */
  readonly on: readonly EventType[];
  /** Where it starts the first time it runs. By default it receives the whole history. */
  readonly from?: 'beginning' | 'now';
}

/** A failure counts as a thrown error: the work is rolled back and tried again. */
export type Handled = Promise<Result<unknown>> | Promise<void>;

export interface HandlesEach<Event> {
  handle(event: Event): Handled;
}

/** Takes events in their order, many at a time, so that it can load and save in bulk. */
export interface HandlesBatches<Event> {
  handleBatch(events: readonly Event[]): Handled;
}

/** A subscription whose only effect is a read model. Only these can be rebuilt. */
export interface Projection {
  /** Prepares the read model to receive the whole history again. */
  reset(): Promise<void>;
}

export type Subscriber = Partial<
  HandlesEach<PublishedEvent> & HandlesBatches<PublishedEvent> & Projection
>;

export interface SubscriptionDefinition extends SubscriptionOptions {
  readonly context: string;
  readonly source: string;
  readonly type: Class<Subscriber>;
  readonly isProjection: boolean;
}

const SUBSCRIPTION = new Trait<SubscriptionOptions>();

/** Marks a durable listener. Its writes, its events and its progress commit together. */
export function Subscription(options: SubscriptionOptions): ClassDecorator {
  return applyDecorators(Injectable(), SUBSCRIPTION.mark(options));
}

export function subscriptionOf(type: Class, context: string): SubscriptionDefinition | undefined {
  const options = SUBSCRIPTION.of(type);
  if (!options) return undefined;
  const source = options.on[0]?.source ?? '';
  return { ...options, context, source, type, isProjection: 'reset' in type.prototype };
}

export type Deliver = (events: readonly PublishedEvent[]) => Promise<void>;

/** Wraps each call of a subscription's handler, inside its transaction. */
export abstract class SubscriptionBehaviour {
  /** Called once for each subscription, at start. */
  abstract wrap(next: Deliver, subscription: SubscriptionDefinition): Deliver;
}
