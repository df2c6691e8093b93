import { PasswordHasher } from '@cleave/identity/application';
import { Implements } from '@cleave/shared/infrastructure';
import { hash, verify } from '@node-rs/argon2';

/** OWASP's minimum for argon2id, which is the library's default algorithm. */
const COST = { memoryCost: 19_456, timeCost: 2, parallelism: 1 };

@Implements(PasswordHasher)
export class Argon2PasswordHasher implements PasswordHasher {
  // Normalized, because keyboards differ in how they compose an accented letter.
  hash(password: string): Promise<string> {
    return hash(password.normalize(), COST);
  }

  async verify(password: string, known: string | undefined): Promise<boolean> {
    if (known) return verify(known, password.normalize());
    await this.hash(password);
    return false;
  }
}
