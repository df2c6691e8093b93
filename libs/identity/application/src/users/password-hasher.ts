export abstract class PasswordHasher {
  abstract hash(password: string): Promise<string>;

  /** Takes as long without a hash as with one, so that timing does not reveal who is registered. */
  abstract verify(password: string, hash: string | undefined): Promise<boolean>;
}
