import { type ListUsers, type UserView, UserViews } from '@cleave/identity/application';
import { permissionsOf } from '@cleave/identity/domain';
import type { Page } from '@cleave/shared/application';
import { aggregateViewOf, Database, Implements, type Table } from '@cleave/shared/infrastructure';
import { UserRecord } from './user.record';

@Implements(UserViews)
export class UserReader implements UserViews {
  private readonly users: Table<UserRecord>;

  constructor(database: Database) {
    this.users = database.table(UserRecord);
  }

  async find(id: string): Promise<UserView | undefined> {
    const row = await this.users.findById(id);
    return row && toView(row);
  }

  list(query: ListUsers): Promise<Page<UserView>> {
    return this.users.page(query, { toItem: toView });
  }
}

function toView(row: UserRecord): UserView {
  const { email, roles } = row;
  return { email, roles: [...roles], permissions: permissionsOf(roles), ...aggregateViewOf(row) };
}
