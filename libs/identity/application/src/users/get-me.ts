import { USER_NOT_FOUND } from '@cleave/identity/domain';
import { CurrentCaller, SignedIn } from '@cleave/shared/application';
import { found, type Result } from '@cleave/shared/domain';
import { Query, QueryHandler } from '@nestjs/cqrs';
import { type UserView, UserViews } from './user-views';

@SignedIn()
export class GetMe extends Query<Result<UserView>> {}

@QueryHandler(GetMe)
export class GetMeHandler {
  constructor(
    private readonly users: UserViews,
    private readonly caller: CurrentCaller,
  ) {}

  async execute(): Promise<Result<UserView>> {
    return found(await this.users.find(this.caller.get().id), USER_NOT_FOUND);
  }
}
