import { createHmac } from 'node:crypto';
import {
  type Log,
  messageOf,
  type PlatformSettings,
  StartupError,
  variableName,
} from '@cleave/shared/application';
import {
  Database,
  Databases,
  inspectServer,
  migrate,
  type Server,
  setUpRoles,
} from '@cleave/shared/infrastructure';
import type { BoundedContext } from '../contexts/bounded-context';
import type { Teardown } from '../lifecycle/teardown';
import type { Configuration } from './configuration';

/** For the sequencer, and for other contexts that read the log. */
const SHARED_BACKGROUND_CONNECTIONS = 2;

export interface OpenDatabases {
  readonly databases: Databases;
  readonly isNewEmbedded: boolean;
}

/** Connects and migrates each context, on the embedded server if it has no other. */
export async function openDatabases(
  contexts: readonly BoundedContext[],
  { platform, ofContext }: Configuration,
  log: Log,
  teardown: Teardown,
): Promise<OpenDatabases> {
  const ownUrlOf = (context: string): string | undefined => ofContext.get(context)?.databaseUrl;
  const homeless = contexts
    .map(({ name }) => name)
    .filter((name) => !(ownUrlOf(name) ?? platform.databaseUrl));
  const embedded = homeless.length > 0 ? await startEmbedded(platform, teardown) : undefined;
  const embeddedUrls = embedded && (await isolate(embedded.url, homeless));

  const databases = new Databases();
  teardown.add(() => databases.close());
  const servers = new Map<string, Server>();
  for (const context of contexts) {
    const { name } = context;
    const url = ownUrlOf(name) ?? platform.databaseUrl ?? embeddedUrls?.get(name) ?? '';
    const setting = ownUrlOf(name) ? `${variableName(name)}_DATABASE_URL` : 'DATABASE_URL';
    const server = servers.get(url) ?? (await inspectServer(url, setting));
    servers.set(url, server);

    const database = databaseOf(context, server, platform);
    databases.add(database);
    const migrations = await migrate(database);
    if (migrations.length > 0) log.info({ context: name, migrations }, 'Migrated');
  }
  return { databases, isNewEmbedded: embedded?.isNew ?? false };
}

/**
 * Gives each context a login of its own on a server for development or tests, so that a join
 * across contexts fails there and not after an extraction. Answers their URLs by context.
 */
export function isolate(
  administratorUrl: string,
  contexts: readonly string[],
): Promise<Map<string, string>> {
  // Derived, so that every process on this server arrives at the same passwords.
  const passwordOf = (context: string): string =>
    createHmac('sha256', new URL(administratorUrl).password).update(context).digest('hex');
  const requests = contexts.map((context) => ({ context, password: passwordOf(context) }));
  return setUpRoles(administratorUrl, requests);
}

function databaseOf(context: BoundedContext, server: Server, settings: PlatformSettings): Database {
  const { name, subscriptions, jobs } = context;
  const options = {
    size: settings.databasePoolSize,
    // One for each worker, so that none ever waits for another's.
    backgroundSize: subscriptions.length + jobs.length + SHARED_BACKGROUND_CONNECTIONS,
    waitMs: settings.databasePoolTimeoutMs,
    statementTimeoutMs: settings.databaseStatementTimeoutMs,
  };
  return new Database(name, server, options, context);
}

async function startEmbedded(
  { dataDir }: PlatformSettings,
  teardown: Teardown,
): Promise<{ url: string; isNew: boolean }> {
  try {
    // Loaded on demand: production does not install it.
    const { startEmbeddedDatabase } = await import('@cleave/embedded-database');
    const embedded = await startEmbeddedDatabase({ dataDir });
    teardown.add(() => embedded.stop());
    return embedded;
  } catch (error) {
    throw new StartupError(messageOf(error), { cause: error });
  }
}
