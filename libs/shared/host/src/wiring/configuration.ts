import {
  type Class,
  ContextSettings,
  type Environment,
  PlatformSettings,
  SettingsReader,
  StartupError,
  variableName,
} from '@cleave/shared/application';
import { TracingSettings } from '@cleave/shared/infrastructure';
import type { BoundedContext } from '../contexts/bounded-context';

export interface Configuration {
  readonly platform: PlatformSettings;
  readonly tracing: TracingSettings;
  /** By the name of the context. */
  readonly ofContext: ReadonlyMap<string, ContextSettings>;
  /** The contexts' own settings classes, filled. */
  readonly declared: ReadonlyMap<Class, object>;
}

/** Reads every setting, and names all that are wrong in one message. */
export async function readConfiguration(
  contexts: readonly BoundedContext[],
  environment: Environment,
): Promise<Configuration> {
  const reader = new SettingsReader(environment);
  const platform = await reader.read(PlatformSettings);
  const tracing = await reader.read(TracingSettings);
  const ofContext = new Map<string, ContextSettings>();
  const declared = new Map<Class, object>();
  for (const { name, settings } of contexts) {
    ofContext.set(name, await reader.read(ContextSettings, `${variableName(name)}_`));
    for (const type of settings) declared.set(type, await reader.read(type));
  }

  const lacksDatabase = [...ofContext.values()].some(
    (it) => !(it.databaseUrl ?? platform.databaseUrl),
  );
  if (platform.isProduction && lacksDatabase) {
    reader.problems.push(
      'DATABASE_URL is required in production: postgres://user:password@host/database',
    );
  }
  if (reader.problems.length > 0) {
    const heading = 'These settings are wrong. Correct them in the environment or in .env:';
    throw StartupError.listing(heading, reader.problems);
  }
  return { platform, tracing, ofContext, declared };
}
