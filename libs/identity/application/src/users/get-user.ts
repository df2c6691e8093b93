import { USER_NOT_FOUND } from '@cleave/identity/domain';
import { Authorize, type Caller, type Policy } from '@cleave/shared/application';
import { fail, found, ok, type Result } from '@cleave/shared/domain';
import { Query, QueryHandler } from '@nestjs/cqrs';
import { IsUUID } from 'class-validator';
import { MANAGE_USERS } from '../permissions';
import { type UserView, UserViews } from './user-views';

class IsSelfOrManager implements Policy<{ id: string }> {
  check({ id }: { id: string }, caller: Caller): Result {
    return id === caller.id || caller.can(MANAGE_USERS) ? ok() : fail(USER_NOT_FOUND);
  }
}

@Authorize(IsSelfOrManager)
export class GetUser extends Query<Result<UserView>> {
  @IsUUID() readonly id!: string;
}

@QueryHandler(GetUser)
export class GetUserHandler {
  constructor(private readonly users: UserViews) {}

  async execute({ id }: GetUser): Promise<Result<UserView>> {
    return found(await this.users.find(id), USER_NOT_FOUND);
  }
}
