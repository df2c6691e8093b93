import { removeFromStartup } from '../context/startup-app';
import { defineGenerator } from '../running/generator';
import { Refusal } from '../running/refusal';
import type { Context } from '../workspace/context';
import type { Workspace } from '../workspace/workspace';
import { refuseIfNeeded } from './dependants';
import { removeShopTools, SHOP_CONTEXTS, shopToolsNeeding } from './sample-shop';

interface Options {
  readonly name?: string;
  readonly sampleShop?: boolean;
}

export default defineGenerator<Options>((workspace, options) => {
  const contexts = contextsMeant(workspace, options);
  const tools = shopToolsNeeding(workspace, contexts);
  for (const context of contexts) removeFromStartup(workspace, context);
  refuseIfNeeded(workspace, contexts, tools);

  const notes = tools.length > 0 ? removeShopTools(workspace, tools) : [];
  for (const { folder } of contexts) workspace.removeFolder(folder);
  return [
    ...notes,
    ...contexts.map(
      ({ name }) =>
        `The data of ${name.kebab} is still in every database. Once you are sure that you will ` +
        `not need it: DROP SCHEMA "${name.snake}" CASCADE`,
    ),
    'Run npm test.',
  ];
});

function contextsMeant(workspace: Workspace, { name, sampleShop }: Options): Context[] {
  if (name === undefined && !sampleShop) {
    throw new Refusal('Name the context to remove, or pass --sample-shop.');
  }
  const named = (name?.split(',') ?? []).map((given) => workspace.context(given).name.kebab);
  const meant = [...named, ...(sampleShop ? SHOP_CONTEXTS : [])];
  const contexts = workspace.contexts.filter((context) => meant.includes(context.name.kebab));
  if (contexts.length === 0) throw new Refusal('The sample shop has been removed already.');
  return contexts;
}
