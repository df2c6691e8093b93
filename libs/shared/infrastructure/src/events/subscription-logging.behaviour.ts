import {
  type Deliver,
  Log,
  PlatformSettings,
  SubscriptionBehaviour,
  type SubscriptionDefinition,
} from '@cleave/shared/application';
import { Injectable } from '@nestjs/common';

@Injectable()
export class SubscriptionLoggingBehaviour extends SubscriptionBehaviour {
  constructor(
    private readonly log: Log,
    private readonly settings: PlatformSettings,
  ) {
    super();
  }

  wrap(next: Deliver, { name: subscription }: SubscriptionDefinition): Deliver {
    return async (events) => {
      const started = performance.now();
      try {
        await next(events);
      } catch (error) {
        this.log.warn({ subscription, events: events.length, error }, 'Subscription failed');
        throw error;
      }
      const ms = Math.round(performance.now() - started);
      if (ms >= this.settings.slowCallMs) {
        this.log.warn({ subscription, events: events.length, ms }, 'Slow subscription');
      }
      for (const { name: event, position, correlationId } of events) {
        this.log.info({ subscription, event, position, correlationId }, 'Event handled');
      }
    };
  }
}
