import ts from 'typescript';
import { Refusal } from '../running/refusal';
import { findAll, textOf } from '../syntax/nodes';
import type { Context } from '../workspace/context';
import type { Workspace } from '../workspace/workspace';

const DEFINITION = 'apps/startup/src/definition.ts';

const moduleOf = (context: Context): string => `./contexts/${context.name.kebab}`;
const fileOf = (context: Context): string => `apps/startup/src/contexts/${context.name.kebab}.ts`;

/** Lists a context, as yet without layers. Each layer that is added hands itself over. */
export function addToStartup(workspace: Workspace, context: Context): void {
  const { variable, name } = context;
  if (workspace.tree.exists(fileOf(context))) {
    throw new Refusal(`${fileOf(context)} exists already.`);
  }
  workspace.tree.write(
    fileOf(context),
    `import { type BoundedContext, defineContext } from '${workspace.scope}/shared/host';

    export const ${variable}: BoundedContext = defineContext('${name.kebab}', {});`,
  );
  const definition = workspace.source(DEFINITION);
  definition.addTo(definition.arrayOf('contexts'), variable);
  definition.addImport(variable, moduleOf(context));
}

export function removeFromStartup(workspace: Workspace, context: Context): void {
  const definition = workspace.source(DEFINITION);
  const imported = definition
    .linksTo((module) => module === moduleOf(context))
    .flatMap((link) => findAll(link, ts.isImportSpecifier))
    .map(({ name }) => name.text);
  const listed = definition
    .arrayOf('contexts')
    .elements.find((element) => imported.includes(textOf(element) ?? ''));
  if (imported.length > 0 && !listed) {
    throw new Refusal(`Take ${context.name.kebab} out of ${DEFINITION} first: it is used there.`);
  }
  if (listed) definition.removeItem(listed);
  definition.removeLinksTo(moduleOf(context));
  if (workspace.tree.exists(fileOf(context))) workspace.tree.delete(fileOf(context));
}
