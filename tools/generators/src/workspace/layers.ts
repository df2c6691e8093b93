import ts from 'typescript';
import { Refusal } from '../running/refusal';
import { callsOf, textOf, unwrapped } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import type { Context, Layer } from './context';
import type { Workspace } from './workspace';

/** Makes an empty layer an Nx project with an alias, and hands it to the apps that run the context. */
export function addLayer(workspace: Workspace, context: Context, layer: Layer): void {
  const { kebab } = context.name;
  const project = {
    name: `${kebab}-${layer}`,
    projectType: 'library',
    tags: [`context:${kebab}`, `layer:${layer}`],
  };
  const index = context.pathOf(layer, 'index.ts');
  workspace.tree.write(`${context.folder}/${layer}/project.json`, JSON.stringify(project, null, 2));
  workspace.tree.write(index, '');
  workspace.setAlias(context.aliasOf(layer), index);
  if (layer === 'domain') return;
  for (const definition of context.definitions) handOver(definition, context, layer);
}

function handOver(definition: SourceFile, context: Context, layer: Layer): void {
  const call = callsOf(definition.root, 'defineContext').find(
    (it) => textOf(it.arguments[0]) === context.name.kebab,
  );
  const layers = call?.arguments[1] && unwrapped(call.arguments[1]);
  if (!layers || !ts.isObjectLiteralExpression(layers)) {
    throw new Refusal(`${definition.path} must give defineContext its layers in braces.`);
  }
  definition.addTo(layers, layer, layer === 'events' ? layers.properties[0] : undefined);
  definition.addLink(`import * as ${layer} from '${context.aliasOf(layer)}';`);
}
