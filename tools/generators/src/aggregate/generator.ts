import { Name } from '../names/name';
import { defineGenerator } from '../running/generator';
import { addAggregate } from './add-aggregate';

interface Options {
  readonly name: string;
  readonly context: string;
  readonly fields?: string;
}

export default defineGenerator<Options>((workspace, { name, context, fields }) =>
  addAggregate(workspace, workspace.context(context), {
    name: Name.parse(name, 'an aggregate'),
    fields,
    isEditable: true,
  }),
);
