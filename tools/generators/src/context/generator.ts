import { addAggregate } from '../aggregate/add-aggregate';
import { Name } from '../names/name';
import { defineGenerator } from '../running/generator';
import { Context, LAYERS } from '../workspace/context';
import { addLayer } from '../workspace/layers';
import { newContextName } from './context-name';
import { addToStartup } from './startup-app';

interface Options {
  readonly name: string;
  readonly aggregate?: string;
  readonly fields?: string;
}

export default defineGenerator<Options>((workspace, { name, aggregate, fields }) => {
  const context = new Context(workspace, newContextName(workspace, name));
  addToStartup(workspace, context);
  for (const layer of LAYERS) addLayer(workspace, context, layer);
  const slice = { name: Name.parse(aggregate ?? name, 'an aggregate'), fields, isEditable: false };
  return [
    ...addAggregate(workspace, context, slice),
    `Add to it: npx nx g aggregate NAME --context=${context.name.kebab} --fields="title:string"`,
  ];
});
