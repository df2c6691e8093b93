import { conflict, fail, type Result, unavailable } from '@cleave/shared/domain';
import { Command, CommandHandler } from '@nestjs/cqrs';
import { IsString } from 'class-validator';
import { Authorize } from '../authorization/access';
import { Describe, IsIntBetween } from '../fields/decorators';
import { EventOperations, MANAGE_OPERATIONS } from './operations';
import type { SubscriptionView } from './views';

@Authorize(MANAGE_OPERATIONS)
export class PruneLog extends Command<Result> {
  @IsString() readonly context!: string;

  @Describe('The position of the last event to delete.')
  @IsIntBetween(1, Number.MAX_SAFE_INTEGER)
  readonly through!: number;
}

@CommandHandler(PruneLog)
export class PruneLogHandler {
  constructor(private readonly events: EventOperations) {}

  async execute({ context, through }: PruneLog): Promise<Result> {
    const { subscriptions, unreachable } = await this.events.status();
    if (unreachable.length > 0) {
      const message = `These do not answer, and may need the events: ${unreachable.join(', ')}.`;
      return fail(unavailable('service-unavailable', message));
    }
    const needs = subscriptions
      .filter((subscription) => subscription.source === context)
      .filter((subscription) => oldestNeededBy(subscription) <= through)
      .map((subscription) => `${subscription.name} needs ${oldestNeededBy(subscription)} onwards`);
    if (needs.length > 0) return fail(conflict('events-still-needed', `${needs.join('; ')}.`));
    return this.events.prune(context, through);
  }
}

function oldestNeededBy({ oldestParked, position }: SubscriptionView): number {
  return oldestParked ?? position + 1;
}
