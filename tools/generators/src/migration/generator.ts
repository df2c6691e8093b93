import { join } from 'node:path';
import { Name } from '../names/name';
import { defineGenerator } from '../running/generator';
import { render } from '../templates/render';
import { addFiles } from '../workspace/add-files';
import { differenceOf } from './difference';
import { hazardsIn } from './hazards';
import { nextTimestamp } from './timestamp';

const STATEMENT_WIDTH = 90;

interface Options {
  readonly name: string;
  readonly context: string;
  readonly empty?: boolean;
}

export default defineGenerator<Options>(async (workspace, options) => {
  const context = workspace.context(options.context);
  const name = Name.parse(options.name, 'a migration');
  const { up, down } = options.empty
    ? { up: [], down: [] }
    : await differenceOf(workspace.tree.root, context);
  if (up.length === 0 && !options.empty) {
    return [
      `Nothing was written: the records of ${context.name.kebab} agree with its migrations. ` +
        'Change a record first, or pass --empty to write the statements yourself.',
    ];
  }

  const files = render(join(__dirname, 'files'), {
    context: context.name,
    name,
    file: name.kebab,
    timestamp: nextTimestamp(workspace, context),
    up: up.map(literalOf),
    down: down.map(literalOf),
  });
  const [path] = addFiles(workspace, context, files);
  return [
    ...hazardsIn(up),
    `${options.empty ? 'Write' : 'Read'} ${path}. The next start applies it, once.`,
  ];
});

/** A template literal that holds exactly the statement, with a line for each column of a table. */
function literalOf(statement: string): string {
  const escaped = statement.trim().replace(/\\|`|\$\{/g, '\\$&');
  if (escaped.length <= STATEMENT_WIDTH || !escaped.startsWith('CREATE TABLE')) {
    return `\`${escaped}\``;
  }
  let depth = 0;
  const lines = escaped.replace(/'[^']*'|"[^"]*"|[()]|, /g, (token) => {
    if (token === '(' && ++depth === 1) return '(\n        ';
    if (token === ')' && --depth === 0) return '\n      )';
    return token === ', ' && depth === 1 ? ',\n        ' : token;
  });
  return `\`\n      ${lines}\``;
}
