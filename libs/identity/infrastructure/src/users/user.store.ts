import { EMAIL_TAKEN, User, Users } from '@cleave/identity/domain';
import { AggregateStore, Implements, type OwnColumns, sql } from '@cleave/shared/infrastructure';
import { UserRecord } from './user.record';

@Implements(Users)
export class UserStore extends AggregateStore<User, UserRecord> implements Users {
  protected readonly record = UserRecord;
  protected override readonly duplicates = { users_by_email: EMAIL_TAKEN };

  findByEmail(email: string): Promise<User | undefined> {
    return this.findOne(sql`email = ${email}`);
  }

  async lockAdministrators(): Promise<User[]> {
    await this.database.lock('administrators');
    return this.findAll(sql`roles @> '{administrator}'`);
  }

  protected toColumns({ state }: User): OwnColumns<UserRecord> {
    return state;
  }

  protected toAggregate({ id, email, passwordHash, passwordVersion, roles }: UserRecord): User {
    return User.restore(id, { email, passwordHash, passwordVersion, roles });
  }
}
