import { ok, type Result } from '@cleave/shared/domain';
import { Query, QueryHandler } from '@nestjs/cqrs';
import { Authorize } from '../authorization/access';
import { EventOperations, MANAGE_OPERATIONS } from './operations';
import type { EventStatusView } from './views';

@Authorize(MANAGE_OPERATIONS)
export class GetEventStatus extends Query<Result<EventStatusView>> {}

@QueryHandler(GetEventStatus)
export class GetEventStatusHandler {
  constructor(private readonly events: EventOperations) {}

  async execute(): Promise<Result<EventStatusView>> {
    return ok(await this.events.status());
  }
}
