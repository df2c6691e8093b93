import { createHash } from 'node:crypto';
import { type Client, escapeIdentifier, escapeLiteral } from 'pg';
import { schemaOf } from './database';
import { withClient } from './server';

const MAX_NAME_BYTES = 63;

export interface RoleRequest {
  readonly context: string;
  readonly password: string;
}

/**
 * Gives each context a login that owns its schema and can reach no other, and answers their URLs
 * by context. Safe to repeat, and to run on schemas that already hold data.
 */
export function setUpRoles(
  administratorUrl: string,
  requests: readonly RoleRequest[],
): Promise<Map<string, string>> {
  return withClient(administratorUrl, async (client) => {
    const urls = new Map<string, string>();
    await client.query(`BEGIN; SELECT pg_advisory_xact_lock(hashtext('context roles'))`);
    for (const { context, password } of requests) {
      const role = roleNameOf(client.database ?? '', schemaOf(context));
      await createLogin(client, role, password);
      await handOverSchema(client, schemaOf(context), role);
      const url = new URL(administratorUrl);
      url.username = encodeURIComponent(role);
      url.password = encodeURIComponent(password);
      urls.set(context, url.href);
    }
    await client.query('COMMIT');
    return urls;
  });
}

/** Roles belong to the whole server, so the name includes the database. */
function roleNameOf(database: string, schema: string): string {
  const name = `${database}_${schema}`;
  if (Buffer.byteLength(name) <= MAX_NAME_BYTES) return name;
  return `${schema.slice(0, 46)}_${createHash('sha256').update(name).digest('hex').slice(0, 16)}`;
}

async function createLogin(client: Client, role: string, password: string): Promise<void> {
  const known = await client.query('SELECT FROM pg_roles WHERE rolname = $1', [role]);
  const name = escapeIdentifier(role);
  await client.query(`
    ${known.rowCount ? 'ALTER' : 'CREATE'} ROLE ${name} LOGIN PASSWORD ${escapeLiteral(password)};
    GRANT ${name} TO CURRENT_USER;
    GRANT CONNECT ON DATABASE ${escapeIdentifier(client.database ?? '')} TO ${name}`);
}

async function handOverSchema(client: Client, schema: string, role: string): Promise<void> {
  const [name, owner] = [schema, role].map(escapeIdentifier);
  await client.query(`CREATE SCHEMA IF NOT EXISTS ${name}; ALTER SCHEMA ${name} OWNER TO ${owner}`);
  const { rows } = await client.query<{ relname: string }>(
    `SELECT relname FROM pg_class
     WHERE relnamespace = $1::regnamespace AND relowner <> $2::regrole
       AND relkind IN ('r', 'p', 'v', 'm', 'S')
     ORDER BY relkind = 'S'`,
    [name, owner],
  );
  for (const { relname } of rows) {
    await client.query(`ALTER TABLE ${name}.${escapeIdentifier(relname)} OWNER TO ${owner}`);
  }
}
