import type { MigrationInterface, QueryRunner } from 'typeorm';

export class CreateIdentity1797724860000 implements MigrationInterface {
  readonly name: string = 'CreateIdentity1797724860000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE identity.users (
        id uuid PRIMARY KEY,
        version integer NOT NULL,
        created_at timestamptz(3) NOT NULL,
        created_by text NOT NULL,
        updated_at timestamptz(3) NOT NULL,
        updated_by text NOT NULL,
        email varchar(254) NOT NULL,
        password_hash text NOT NULL,
        password_version integer NOT NULL,
        roles text[] NOT NULL
      );
      CREATE UNIQUE INDEX users_by_email ON identity.users (email);
      CREATE INDEX users_by_role ON identity.users USING gin (roles);

      CREATE TABLE identity.sessions (
        id uuid PRIMARY KEY,
        version integer NOT NULL,
        created_at timestamptz(3) NOT NULL,
        created_by text NOT NULL,
        updated_at timestamptz(3) NOT NULL,
        updated_by text NOT NULL,
        user_id uuid NOT NULL,
        password_version integer NOT NULL,
        token_hash text NOT NULL,
        spent_token_hashes text[] NOT NULL,
        expires_at timestamptz(3) NOT NULL
      );
      CREATE INDEX sessions_by_expiry ON identity.sessions (expires_at);

      CREATE TABLE identity.signing_keys (
        id text PRIMARY KEY,
        private_jwk jsonb NOT NULL,
        created_at timestamptz(3) NOT NULL
      )`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE identity.users, identity.sessions, identity.signing_keys');
  }
}
