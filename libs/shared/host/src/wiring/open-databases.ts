import {
  type Log,
  type PlatformSettings,
  StartupError,
  variableName,
} from '@cleave/shared/application';
import { Database, type DatabaseOptions, Databases, schemaOf } from '@cleave/shared/infrastructure';
import { connectionsFor, fenceOf, type Server } from '@cleave/shared/infrastructure/internal';
import { type ApplicationDefinition, hostedBy } from '../contexts/application-definition';
import type { BoundedContext } from '../contexts/bounded-context';
import { sideBySide } from '../lifecycle/side-by-side';
import type { Teardown } from '../lifecycle/teardown';
import type { Plugin } from '../plugins/plugin';
import { taskKindsIn } from '../plugins/task-kinds';
import type { Configuration } from './configuration';
import type { Servers } from './servers';

/** For the sequencer, for other contexts that read the log, for pruning and for counting attempts. */
const SHARED_BACKGROUND_CONNECTIONS = 5;

export interface Surroundings {
  readonly definition: ApplicationDefinition;
  readonly plugins: readonly Plugin[];
  readonly configuration: Configuration;
  readonly servers: Servers;
  readonly log: Log;
}

/** Connects each context that runs here. */
export async function openDatabases(
  { definition, plugins, configuration, servers }: Surroundings,
  teardown: Teardown,
): Promise<Databases> {
  const databases = new Databases();
  teardown.add(() => databases.close());
  for (const context of hostedBy(definition)) {
    const server = await servers.of(context.name);
    const ofPlugins = plugins.flatMap((it) => it.migrations?.(schemaOf(context.name)) ?? []);
    const migrations = [...ofPlugins, ...context.migrations];
    const database = databaseOf(
      { ...context, migrations },
      server,
      plugins,
      configuration.platform,
    );
    databases.add(database);
  }
  await sideBySide(databases.all, refuseIfMoved);
  return databases;
}

function databaseOf(
  context: BoundedContext,
  server: Server,
  plugins: readonly Plugin[],
  settings: PlatformSettings,
): Database {
  const { name, subscriptions, jobs } = context;
  // The shipper, and at most a mirror for each source.
  const brokerWorkers = 1 + new Set(subscriptions.map(({ source }) => source)).size;
  const workers = subscriptions.length + jobs.length + (settings.brokerUrl ? brokerWorkers : 0);
  const forTasks = connectionsFor(taskKindsIn(context, plugins), settings);
  const options = {
    size: settings.databasePoolSize,
    // One for each worker, so that none ever waits for another's.
    backgroundSize: workers + forTasks + SHARED_BACKGROUND_CONNECTIONS,
    ...timeoutsOf(settings),
  };
  return new Database(name, server, options, context);
}

export function timeoutsOf(
  settings: PlatformSettings,
): Pick<DatabaseOptions, 'waitMs' | 'statementTimeoutMs'> {
  return {
    waitMs: settings.databasePoolTimeoutMs,
    statementTimeoutMs: settings.databaseStatementTimeoutMs,
  };
}

async function refuseIfMoved({ context, schema, server, pools }: Database): Promise<void> {
  // From the pool, where the rest of the start finds it open.
  const client = await pools.requests.connect();
  const fence = await fenceOf(client, schema).finally(() => client.release());
  if (!fence) return;
  throw new StartupError(
    `The data of ${context} has moved from ${server.address} to ${fence.movedTo}. ` +
      `Point ${variableName(context)}_DATABASE_URL there.`,
  );
}
