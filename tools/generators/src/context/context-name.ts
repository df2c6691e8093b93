import ts from 'typescript';
import { Name } from '../names/name';
import { Refusal } from '../running/refusal';
import { findAll, textOf } from '../syntax/nodes';
import type { Workspace } from '../workspace/workspace';

/** Leaves room, within PostgreSQL's 63 characters, for the names that are made from it. */
const MAX_LENGTH = 40;
const SETTINGS = 'libs/shared/application/src/settings';

const RESERVED: readonly (readonly [RegExp, string])[] = [
  [/^(shared|client)$/, 'that folder of libs/ belongs to the platform'],
  [/^ops$/, 'the platform serves /api/v1/ops'],
  [/^(public|information-schema|pg-.*)$/, 'PostgreSQL keeps that schema for itself'],
  [/-database$/, 'settings that end in _DATABASE_URL name databases'],
  [new RegExp(`^.{${MAX_LENGTH + 1}}`), `it has more than ${MAX_LENGTH} characters`],
];

/** Refuses a name that is taken, or that could not be a folder, a schema, a route and a setting. */
export function newContextName(workspace: Workspace, given: string): Name {
  const name = Name.parse(given, 'a context');
  const objection = objectionTo(name, workspace);
  if (objection) throw new Refusal(`"${name.kebab}" cannot name a context: ${objection}.`);
  return name;
}

function objectionTo(name: Name, workspace: Workspace): string | undefined {
  const reserved = RESERVED.find(([pattern]) => pattern.test(name.kebab));
  if (reserved) return reserved[1];

  const namesake = workspace.contexts.find((context) => context.name.camel === name.camel);
  const folder = namesake?.folder ?? `libs/${name.kebab}`;
  if (workspace.filesIn(folder).length > 0) return `${folder} exists already`;

  const isSetting = workspace
    .sourcesIn(SETTINGS)
    .filter(({ path }) => !path.endsWith('.spec.ts'))
    .flatMap(({ root }) => findAll(root, ts.isPropertyDeclaration))
    .some((property) => textOf(property.name) === `${name.camel}Url`);
  return isSetting
    ? `once extracted it would need ${name.constant}_URL, which is taken`
    : undefined;
}
