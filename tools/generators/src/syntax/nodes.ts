import ts from 'typescript';

export function parse(path: string, text: string): ts.SourceFile {
  return ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
}

/** Every node below `root` that passes the test, in source order. */
export function findAll<T extends ts.Node>(root: ts.Node, test: (node: ts.Node) => node is T): T[] {
  const found: T[] = [];
  const visit = (node: ts.Node): void => {
    if (test(node)) found.push(node);
    node.forEachChild(visit);
  };
  root.forEachChild(visit);
  return found;
}

/** The text of an identifier or of a string in any kind of quotes. */
export function textOf(node: ts.Node | undefined): string | undefined {
  return node && (ts.isIdentifier(node) || ts.isStringLiteralLike(node)) ? node.text : undefined;
}

export function callsOf(root: ts.Node, callee: string): ts.CallExpression[] {
  return findAll(root, ts.isCallExpression).filter((call) => textOf(call.expression) === callee);
}

/** The value of the first property with this name, in any object literal below `root`. */
export function valueOf(root: ts.Node, property: string): ts.Expression | undefined {
  const properties = findAll(root, ts.isPropertyAssignment);
  return properties.find(({ name }) => textOf(name) === property)?.initializer;
}

/** Looks through `as const`, `satisfies` and parentheses. */
export function unwrapped(node: ts.Expression): ts.Expression {
  const isWrapper =
    ts.isAsExpression(node) || ts.isSatisfiesExpression(node) || ts.isParenthesizedExpression(node);
  return isWrapper ? unwrapped(node.expression) : node;
}

/** The names that the file's own `export` declarations introduce. */
export function exportedNames(root: ts.SourceFile): string[] {
  return root.statements
    .filter((statement) => ts.canHaveModifiers(statement))
    .filter(({ modifiers }) => modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword))
    .flatMap((statement): (ts.Node | undefined)[] =>
      ts.isVariableStatement(statement)
        ? statement.declarationList.declarations.map(({ name }) => name)
        : [ts.getNameOfDeclaration(statement as ts.Declaration)],
    )
    .flatMap((name) => textOf(name) ?? []);
}

/** Each mention of a variable, class or type below `root`. The names of members do not count. */
export function variablesIn(root: ts.Node): string[] {
  const namesMember = (node: ts.Identifier, { parent } = node): boolean =>
    (ts.isPropertyAccessExpression(parent) ||
      ts.isPropertyAssignment(parent) ||
      ts.isClassElement(parent) ||
      ts.isTypeElement(parent)) &&
    parent.name === node;
  const identifiers = findAll(root, ts.isIdentifier);
  return identifiers.filter((node) => !namesMember(node)).map(({ text }) => text);
}

/** Whether by `import`, `import()`, `export … from` or `require`. */
export function modulesImportedBy({ text }: ts.SourceFile): string[] {
  return ts.preProcessFile(text, true, true).importedFiles.map(({ fileName }) => fileName);
}
