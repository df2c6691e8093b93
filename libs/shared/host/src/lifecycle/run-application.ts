import { once } from 'node:events';
import {
  type Environment,
  Greeting,
  Log,
  messageOf,
  StartupError,
} from '@cleave/shared/application';
import { loadEnvironment } from '@cleave/shared/infrastructure/internal';
import type { ApplicationDefinition } from '../contexts/application-definition';
import { hasConsole } from '@cleave/shared/web/internal';
import { type Application, startApplication } from './application';
import { commandNamed, runCommand } from './command-line';
import { limitHeapGrowth } from './heap';
import { migrateApplication } from './migrate-application';

/**
 * The whole life of a process: reads `.env`, starts, greets, and stops gracefully on a signal.
 * With the argument `migrate`, it only migrates; with the name of a `@CommandLine`, it runs that.
 */
export function runApplication(definition: ApplicationDefinition): void {
  limitHeapGrowth();
  // Listening from the first moment, a signal during the start is obeyed as soon as that is safe.
  const stopping = new AbortController();
  const stop = (): void => {
    stopping.abort(new StartupError('Stopped before all migrations were applied.'));
  };
  process.on('SIGINT', stop).on('SIGTERM', stop);
  run(definition, stopping.signal).then(
    () => process.exit(0),
    (error: unknown) => {
      console.error(error instanceof StartupError ? messageOf(error) : error);
      process.exit(1);
    },
  );
}

async function run(definition: ApplicationDefinition, signal: AbortSignal): Promise<void> {
  const [name = '', ...values] = process.argv.slice(2);
  const environment = loadEnvironment();
  if (name === 'migrate') return migrateApplication(definition, environment, signal);
  const command = commandNamed(name, definition);
  if (!command) {
    // No error, since a `main.ts` may have arguments of its own.
    if (/^[a-z]/i.test(name)) console.error(`No command is named "${name}", so the app serves.`);
    return live(definition, environment, signal);
  }
  const answer = await runCommand(command, values, definition, environment);
  if (answer !== undefined) console.log(JSON.stringify(answer));
}

async function live(
  definition: ApplicationDefinition,
  environment: Environment,
  signal: AbortSignal,
): Promise<void> {
  const signalled = once(signal, 'abort');
  const application = await startApplication(definition, environment, undefined, signal).catch(
    (error: unknown) => {
      if (error !== signal.reason) throw error;
    },
  );
  if (!application) return;
  const { nest, settings, url } = application;
  const log = nest.get(Log);
  if (settings.isProduction) log.info({ url, role: settings.role }, 'Ready');
  else greet(definition, application);
  process.send?.('ready');

  await signalled;
  log.info({}, 'Stopping');
  setTimeout(() => {
    log.error({ timeoutMs: settings.shutdownTimeoutMs }, 'Stopped with work unfinished');
    process.exit(1);
  }, settings.shutdownTimeoutMs);
  await application.stop();
}

function greet(
  { title, isService }: ApplicationDefinition,
  { url, nest, settings }: Application,
): void {
  const links = [['Docs', `${url}/docs`], ...(hasConsole() ? [['Console', `${url}/console`]] : [])];
  const pages = settings.servesRequests
    ? [...(isService ? [] : links), ...nest.get(Greeting).lines]
    : [];
  const lines = pages.map(([label = '', text = '']) => `  ${label.padEnd(10)}${text}`);
  // Only one address is for people: a service is reached through the startup app.
  const heading = isService
    ? `${title} is up on ${new URL(url).host}`
    : `${title} is ready at ${url}`;
  console.log(['', heading, '', ...lines, ''].join('\n'));
}
