import { ok, type Result } from '@cleave/shared/domain';
import { Query, QueryHandler } from '@nestjs/cqrs';
import { IsBoolean, IsInt, IsObject, IsString } from 'class-validator';
import { Authorize } from '../authorization/access';
import { Describe, Nested } from '../fields/decorators';
import type { Page } from '../lists/list-query';
import { MANAGE_OPERATIONS, onePage } from './operations';

export class EndpointSummary {
  @IsString() readonly method!: string;
  @IsString() readonly path!: string;
  @IsString() readonly summary!: string;
  @Describe('Who may call it, in words.') @IsString() readonly access!: string;
}

export class EventSummary {
  @IsString() readonly name!: string;
  @IsInt() readonly version!: number;
  @IsString() readonly description!: string;
  @Describe('The JSON Schema of its data.') @IsObject() readonly schema!: object;
}

export class SubscriptionSummary {
  @IsString() readonly name!: string;
  @IsString() readonly source!: string;
  @IsString({ each: true }) readonly events!: string[];
  @IsBoolean() readonly projection!: boolean;
}

export class ContextView {
  @IsString() readonly name!: string;
  @Describe('Whether it runs in another app.') @IsBoolean() readonly extracted!: boolean;
  @Nested(EndpointSummary) readonly endpoints!: EndpointSummary[];
  @Nested(EventSummary) readonly events!: EventSummary[];
  @Nested(SubscriptionSummary) readonly subscriptions!: SubscriptionSummary[];
}

/** What is really registered. */
export abstract class ContextMap {
  abstract contexts(): Promise<ContextView[]>;
}

@Authorize(MANAGE_OPERATIONS)
export class ListContexts extends Query<Result<Page<ContextView>>> {}

@QueryHandler(ListContexts)
export class ListContextsHandler {
  constructor(private readonly map: ContextMap) {}

  async execute(): Promise<Result<Page<ContextView>>> {
    return ok(onePage(await this.map.contexts()));
  }
}
