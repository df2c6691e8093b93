import ts from 'typescript';
import { findAll, parse, variablesIn } from '../syntax/nodes';

export function withoutUnusedImports(text: string): string {
  const root = parse('generated.ts', text);
  const code = root.statements.filter((statement) => !ts.isImportDeclaration(statement));
  const used = new Set(code.flatMap(variablesIn));

  // From the end, so that the positions of the earlier ones stay true.
  return findAll(root, ts.isNamedImports).reduceRight((edited, braces) => {
    const kept = braces.elements.filter(({ name }) => used.has(name.text));
    const statement = braces.parent.parent;
    if (kept.length === 0) return edited.slice(0, statement.pos) + edited.slice(statement.end);
    return edited.slice(0, braces.pos) + clauseOf(kept) + edited.slice(braces.end);
  }, text);
}

function clauseOf(imports: readonly ts.ImportSpecifier[]): string {
  const sorted = imports.toSorted((a, b) => a.name.text.localeCompare(b.name.text, 'en'));
  return sorted.every(({ isTypeOnly }) => isTypeOnly)
    ? ` type { ${sorted.map(({ name }) => name.text).join(', ')} }`
    : ` { ${sorted.map((it) => it.getText()).join(', ')} }`;
}
