import { AggregateRoot, ensure, fail, guard, ok, type Result } from '@cleave/shared/domain';
import { permissionsOf, type Role } from './roles';
import { LAST_ADMINISTRATOR } from './user-failures';

export const USER_LIMITS = { email: 254, minPassword: 8, maxPassword: 256 } as const;

export interface UserState {
  readonly email: string;
  readonly passwordHash: string;
  /** Rises with each new password, which ends the sessions opened with an older one. */
  readonly passwordVersion: number;
  readonly roles: readonly Role[];
}

/** One spelling for each address, whatever spaces and capitals it was typed with. */
export function normalizeEmail(email: string): string {
  return email.trim().toLowerCase().normalize();
}

export class User extends AggregateRoot<UserState> {
  static register(id: string, address: string, passwordHash: string, role: Role): Result<User> {
    const email = normalizeEmail(address);
    return ensure({ email: guard.text(email, USER_LIMITS.email) }).map(
      () => new User(id, { email, passwordHash, passwordVersion: 1, roles: [role] }),
    );
  }

  static restore(id: string, state: UserState): User {
    return new User(id, state);
  }

  get permissions(): string[] {
    return permissionsOf(this.state.roles);
  }

  changePassword(passwordHash: string): void {
    this.change({ passwordHash, passwordVersion: this.state.passwordVersion + 1 });
  }

  assignRoles(roles: readonly Role[], administrators: readonly User[]): Result {
    const isLastAdministrator = administrators.length === 1 && administrators[0]?.equals(this);
    if (isLastAdministrator && !roles.includes('administrator')) return fail(LAST_ADMINISTRATOR);
    this.change({ roles: [...new Set(roles)] });
    return ok();
  }
}
