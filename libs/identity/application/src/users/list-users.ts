import { Authorize, Listed, ListQuery, type Page } from '@cleave/shared/application';
import { ok, type Result } from '@cleave/shared/domain';
import { QueryHandler } from '@nestjs/cqrs';
import { MANAGE_USERS } from '../permissions';
import { type UserView, UserViews } from './user-views';

@Authorize(MANAGE_USERS)
@Listed({ fields: { email: 'text' }, defaultSort: 'email' })
export class ListUsers extends ListQuery<UserView> {}

@QueryHandler(ListUsers)
export class ListUsersHandler {
  constructor(private readonly users: UserViews) {}

  async execute(query: ListUsers): Promise<Result<Page<UserView>>> {
    return ok(await this.users.list(query));
  }
}
