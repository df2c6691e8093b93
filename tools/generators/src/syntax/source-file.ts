import type { Tree } from '@nx/devkit';
import ts from 'typescript';
import { Refusal } from '../running/refusal';
import { findAll, parse, textOf, unwrapped, valueOf } from './nodes';

type List = ts.ArrayLiteralExpression | ts.ObjectLiteralExpression | ts.NamedImports;
type Link = ts.ImportDeclaration | ts.ExportDeclaration;

/**
 * Edits a TypeScript file at the places that its syntax tree names, so that comments stay and the
 * layout does not matter. Each edit is written at once, which outdates the nodes found before it.
 */
export class SourceFile {
  constructor(
    private readonly tree: Tree,
    readonly path: string,
  ) {}

  get root(): ts.SourceFile {
    return parse(this.path, this.text);
  }

  /** The array that a property holds, directly or through a constant of this file. */
  arrayOf(property: string): ts.ArrayLiteralExpression {
    const { root } = this;
    const value = valueOf(root, property);
    const constant = findAll(root, ts.isVariableDeclaration).find(
      ({ name }) => textOf(name) === (textOf(value) ?? property),
    );
    const held = constant?.initializer ?? value;
    const array = held && unwrapped(held);
    if (array && ts.isArrayLiteralExpression(array)) return array;
    throw new Refusal(`${this.path} must list its ${property} in an array: ${property}: [ … ].`);
  }

  /** Adds an item to an array, an object or an import's braces; by default at the end. */
  addTo(list: List, item: string, before?: ts.Node): void {
    const last = itemsOf(list).at(-1);
    if (before) this.splice(before.getStart(), before.getStart(), `${item}, `);
    else if (!last) this.splice(list.end - 1, list.end - 1, item);
    else if (!itemsOf(list).hasTrailingComma) this.splice(last.end, last.end, `, ${item}`);
    else this.splice(list.end - 1, list.end - 1, item);
  }

  /** Takes an item, with its comma, out of the list that holds it. */
  removeItem(item: ts.Node): void {
    const siblings = item.parent
      .getChildren()
      .find(({ kind }) => kind === ts.SyntaxKind.SyntaxList);
    const next = siblings?.getChildren().find(({ pos }) => pos === item.end);
    this.splice(item.getStart(), next?.end ?? item.end, '');
  }

  /** Takes out a statement and the rest of its line. */
  removeStatement(statement: ts.Node): void {
    const [lineEnd = ''] = /^[ \t]*(\/\/.*)?\r?\n/.exec(this.text.slice(statement.end)) ?? [];
    this.splice(statement.getStart(), statement.end + lineEnd.length, '');
  }

  replace(node: ts.Node, text: string): void {
    this.splice(node.getStart(), node.end, text);
  }

  append(statements: string): void {
    this.tree.write(this.path, `${this.text}\n${statements}`);
  }

  /** The `import … from` and `export … from` statements whose module passes the test. */
  linksTo(test: (module: string) => boolean): Link[] {
    return this.root.statements.filter(isLink).filter((link) => test(moduleOf(link)));
  }

  /** `name` is as it stands between the braces: `Order`, `type Result` or `a as b`. */
  addImport(name: string, module: string): void {
    const bare = (text: string): string => text.replace(/^type /, '').toLowerCase();
    const clauses = this.linksTo((other) => other === module)
      .filter(ts.isImportDeclaration)
      .flatMap(({ importClause }) => importClause ?? []);
    const braces = clauses.flatMap((clause) => findAll(clause, ts.isNamedImports));
    const wanted = name.replace(/^type /, '');
    if (braces.some(({ elements }) => elements.some((it) => it.name.text === wanted))) return;

    const open = braces.find(({ parent }) => !parent.phaseModifier);
    if (!open) return this.addLink(`import { ${name} } from '${module}';`);
    const next = open.elements.find((element) => bare(element.getText()) > bare(name));
    this.addTo(open, name, next);
  }

  /** Imports all that the other file imports by name, for code that is taken over from it. */
  addImportsOf(other: ts.SourceFile): void {
    for (const link of other.statements.filter(isLink)) {
      for (const specifier of findAll(link, ts.isImportSpecifier)) {
        this.addImport(specifier.getText(), moduleOf(link));
      }
    }
  }

  /** Adds a whole `import` or `export … from` statement among its kind, sorted by module. */
  addLink(statement: string): void {
    const [added] = parse(this.path, statement).statements.filter(isLink);
    if (!added) throw new Error(`${statement} names no module.`);
    const peers = this.linksTo(() => true).filter(({ kind }) => kind === added.kind);
    const previous = peers.findLast((peer) => sortKeyOf(peer) <= sortKeyOf(added));
    if (previous) {
      const [rest = ''] = /^[ \t]*\/\/.*/.exec(this.text.slice(previous.end)) ?? [];
      const end = previous.end + rest.length;
      return this.splice(end, end, `\n${statement}`);
    }
    const start = peers[0]?.getStart() ?? 0;
    this.splice(start, start, `${statement}\n`);
  }

  removeLinksTo(module: string): void {
    for (const link of this.linksTo((other) => other === module).reverse()) {
      this.removeStatement(link);
    }
  }

  private get text(): string {
    const text = this.tree.read(this.path, 'utf-8');
    if (text === null) throw new Refusal(`${this.path} is missing.`);
    return text;
  }

  private splice(start: number, end: number, inserted: string): void {
    const { text } = this;
    this.tree.write(this.path, text.slice(0, start) + inserted + text.slice(end));
  }
}

function itemsOf(list: List): ts.NodeArray<ts.Node> {
  return ts.isObjectLiteralExpression(list) ? list.properties : list.elements;
}

function isLink(node: ts.Node): node is Link {
  return (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) && !!node.moduleSpecifier;
}

function moduleOf(link: Link): string {
  return textOf(link.moduleSpecifier) ?? '';
}

/** Node's modules, then packages, then relative paths. */
function sortKeyOf(link: Link): string {
  return moduleOf(link)
    .replace(/^node:/, ' ')
    .replace(/^\./, '~.');
}
