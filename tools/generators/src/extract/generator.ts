import { defineGenerator } from '../running/generator';
import { extract, serviceOf, undoExtraction } from './extraction';

interface Options {
  readonly name: string;
  readonly undo?: boolean;
}

export default defineGenerator<Options>((workspace, { name, undo }) => {
  const context = workspace.context(name);
  const { kebab, constant } = context.name;
  if (undo) {
    return [
      ...undoExtraction(workspace, context),
      `Give the startup app the settings of ${kebab}, such as ${constant}_DATABASE_URL if its data has moved.`,
      'Run npm start.',
    ];
  }
  return [
    ...extract(workspace, context),
    `Run npm start, which now also runs ${serviceOf(context)}.`,
    `In production, give the startup app ${constant}_URL, and the service AUTH_JWKS_URL and the settings of ${kebab}.`,
    'docs/extraction.md has the steps, also those to a database of its own.',
  ];
});
