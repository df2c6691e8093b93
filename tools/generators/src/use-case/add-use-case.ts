import ts from 'typescript';
import type { Field } from '../fields/field';
import { Name } from '../names/name';
import { Refusal } from '../running/refusal';
import { findAll, parse } from '../syntax/nodes';
import { addFiles, refuseTaken } from '../workspace/add-files';
import { managePermissionOf } from '../workspace/permission';
import type { Workspace } from '../workspace/workspace';
import type { Piece } from './piece';

/** Adds a command or a query with its endpoint, and answers the endpoint's URL. */
export function addUseCase(
  workspace: Workspace,
  piece: Piece,
  templates: string,
  fields: readonly Field[],
): string {
  const { context, folder } = piece;
  const route = routeOf(piece, fields);
  const permission = managePermissionOf(workspace, context);
  const files = new Map(piece.render(templates, { fields, route, permission }));

  const key = `web/${folder.kebab}.endpoints.ts`;
  const endpoints = workspace.source(context.pathOf('web', `${folder.kebab}.endpoints.ts`));
  if (workspace.tree.exists(endpoints.path)) {
    const rendered = parse(key, files.get(key) ?? '');
    files.delete(key);
    const [endpoint] = findAll(rendered, ts.isCallExpression);
    const [list] = findAll(endpoints.root, ts.isArrayLiteralExpression);
    if (!endpoint || !list) throw new Refusal(`${endpoints.path} must hold an array of endpoints.`);
    refuseTaken(context, 'web', [parse(key, endpoint.getText())]);
    endpoints.addTo(list, endpoint.getText());
    endpoints.addImportsOf(rendered);
  }
  addFiles(workspace, context, files);
  return `/api/v1/${context.name.kebab}/${route}`;
}

/** With a field `id`, `pay-invoice` is served at `invoices/:id/pay`. */
function routeOf({ name, folder }: Piece, fields: readonly Field[]): string {
  if (!fields.some((field) => field.name === 'id' && !field.isOptional)) return name.kebab;
  const action = Name.of(`-${name.kebab}-`.replace(`-${folder.singular.kebab}-`, '-'));
  return `${folder.kebab}/:id/${action.kebab || name.kebab}`;
}
