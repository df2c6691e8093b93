import { ok, type Result } from '@cleave/shared/domain';
import { Query, QueryHandler } from '@nestjs/cqrs';
import { IsBoolean, IsOptional, Length, ValidateIf } from 'class-validator';
import { Authorize } from '../authorization/access';
import { Describe, Nested } from '../fields/decorators';
import { EventOperations, MANAGE_OPERATIONS } from './operations';
import { EventView } from './views';

export const MAX_TIMELINE_EVENTS = 500;

export class TimelineView {
  @Nested(EventView) readonly items!: EventView[];
  @Describe('Whether later events were left out.') @IsBoolean() readonly truncated!: boolean;
}

@Authorize(MANAGE_OPERATIONS)
export class GetTimeline extends Query<Result<TimelineView>> {
  @Describe('The X-Request-Id of a response. Required unless aggregateId is given.')
  @ValidateIf(({ aggregateId }: GetTimeline, id) => aggregateId === undefined || id !== undefined)
  @Length(1, 128)
  readonly correlationId?: string;

  @IsOptional() @Length(1, 128) readonly aggregateId?: string;
}

@QueryHandler(GetTimeline)
export class GetTimelineHandler {
  constructor(private readonly events: EventOperations) {}

  async execute({ correlationId, aggregateId }: GetTimeline): Promise<Result<TimelineView>> {
    const limit = MAX_TIMELINE_EVENTS + 1;
    const found = await this.events.findEvents({ correlationId, aggregateId, limit });
    return ok({ items: found.slice(0, MAX_TIMELINE_EVENTS), truncated: found.length >= limit });
  }
}
