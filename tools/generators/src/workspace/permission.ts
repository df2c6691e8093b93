import ts from 'typescript';
import { findAll, textOf, unwrapped } from '../syntax/nodes';
import type { Context } from './context';
import type { Workspace } from './workspace';

/** The name of the constant for `<context>:manage`, which is added if the context has none. */
export function managePermissionOf(workspace: Workspace, context: Context): string {
  const permission = `${context.name.kebab}:manage`;
  const file = workspace.source(context.pathOf('application', 'permissions.ts'));
  if (!workspace.tree.exists(file.path)) workspace.tree.write(file.path, '');
  const declared = findAll(file.root, ts.isVariableDeclaration).find(
    ({ initializer }) => initializer && textOf(unwrapped(initializer)) === permission,
  );
  if (declared) return declared.name.getText();

  const constant = `MANAGE_${context.name.constant}`;
  file.append(`export const ${constant} = '${permission}';\n`);
  return constant;
}
