import { Repository } from '@cleave/shared/domain';
import type { User } from './user';

export abstract class Users extends Repository<User> {
  abstract findByEmail(email: string): Promise<User | undefined>;

  /** Whoever else asks for them waits until this transaction has ended. */
  abstract lockAdministrators(): Promise<User[]>;
}
