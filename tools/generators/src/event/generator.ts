import { basename, join } from 'node:path';
import ts from 'typescript';
import { parseFields } from '../fields/parse-fields';
import { defineGenerator } from '../running/generator';
import { exportedNames, parse } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { Piece, type PieceOptions } from '../use-case/piece';
import { addFiles, refuseTaken } from '../workspace/add-files';

interface Options extends PieceOptions {
  readonly fields?: string;
}

export default defineGenerator<Options>((workspace, options) => {
  const event = new Piece(workspace, 'event', options);
  const { context, name } = event;
  const files = event.render(join(__dirname, 'files'), { fields: parseFields(options.fields) });
  const rendered = parse('event.ts', [...files.values()].join(''));

  const family = familyOf(event);
  if (family) {
    refuseTaken(context, 'events', [rendered]);
    const code = rendered.statements.filter((statement) => !ts.isImportDeclaration(statement));
    family.append(code.map((statement) => statement.getFullText()).join(''));
    family.addImportsOf(rendered);
  }
  const [path] = family ? [family.path] : addFiles(workspace, context, files);
  return [
    `Describe it and its data in ${path}, and then run npm run generate.`,
    `Record it in an aggregate: this.record(${exportedNames(rendered).join('')}.of({ … }))`,
    `Listen to it: npx nx g subscription NAME --context=CONTEXT --on=${context.name.kebab}.${name.kebab}`,
  ];
});

/** `invoice-paid` joins `invoice-events.ts`. */
function familyOf({ context, name }: Piece): SourceFile | undefined {
  const subjectOf = ({ path }: SourceFile): string => basename(path).replace(/events\.ts$/, '');
  return context
    .sourcesOf('events')
    .filter((file) => file.path.endsWith('-events.ts') && name.kebab.startsWith(subjectOf(file)))
    .toSorted((a, b) => subjectOf(b).length - subjectOf(a).length)[0];
}
