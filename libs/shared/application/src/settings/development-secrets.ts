/** Random values kept in `DATA_DIR`, so that development needs no set-up. */
export abstract class DevelopmentSecrets {
  /** The secret of that name, made on first use. */
  abstract get(name: string): Promise<string>;
}
