import { existsSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { type ApplicationDefinition, type BoundedContext, hostedBy } from '@cleave/shared/host';

const APPS = resolve(__dirname, '../../../apps');

export interface WorkspaceApp extends ApplicationDefinition {
  /** Its folder in `apps/`. */
  readonly name: string;
}

/** Every app that hosts contexts, which is every one with a `src/definition.ts`. */
export function workspaceApps(): WorkspaceApp[] {
  return readdirSync(APPS)
    .sort()
    .map((name) => ({ name, file: join(APPS, name, 'src/definition.ts') }))
    .filter(({ file }) => existsSync(file))
    .map(({ name, file }) => ({ ...definitionIn(file), name }));
}

/** Every context once, whichever app runs it. Together they can start as one application. */
export function workspaceContexts(): BoundedContext[] {
  return workspaceApps().flatMap(hostedBy);
}

function definitionIn(file: string): ApplicationDefinition {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Jest lists tests synchronously.
  return (require(file) as { definition: ApplicationDefinition }).definition;
}
