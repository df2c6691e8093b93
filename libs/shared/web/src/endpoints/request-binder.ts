import {
  bind,
  fromText,
  isPlainObject,
  ListQuery,
  type Patch,
  type Problem,
} from '@cleave/shared/application';
import { type Field, fieldsOf } from '@cleave/shared/application/internal';
import type { FastifyRequest } from 'fastify';
import { hasForm } from '../http/bodies';
import type { TextValues } from '../http/form-body';
import { passingOver } from './passed-over';
import type { Route } from './route';
import { blank, textReaderOf } from './text-fields';

/** Makes the function that turns a route's path, query string and body into its use case. */
export function binderOf(
  route: Route,
  routes: readonly Route[] = [],
): (request: FastifyRequest) => object {
  const { useCase, parameters, hasBody, isCommand, patches, acceptsForms } = route;
  const inPath = parameters.flatMap((name) => fieldsOf(useCase).get(name) ?? []);
  // To pass over an empty `ids=` could turn a command about nothing into one about everything.
  const readQuery = textReaderOf(useCase, queryFieldsOf(route), !isCommand);
  const readForm = textReaderOf(useCase, [...fieldsOf(useCase).values()]);
  const keptOf = passingOver(route, routes);
  const refuse = (names: readonly string[], kind: string, problems: Problem[]): void => {
    if (route.ignoresUnknownFields) return;
    for (const name of names) problems.push([name, `${name} is not a known ${kind}`]);
  };

  return (request) => {
    const problems: Problem[] = [];
    const { body } = request;
    const data = blank();
    if (patches) data['patch'] = patchOf(request, keptOf);
    else if (hasBody && body !== undefined) {
      if (acceptsForms && hasForm(request)) {
        refuse(readForm(body as TextValues, data), 'field', problems);
      } else if (isPlainObject(body)) Object.assign(data, keptOf(body));
      else problems.push(['body', 'body must be an object']);
    }
    if (request.url.includes('?')) {
      refuse(readQuery(request.query as TextValues, data), 'parameter', problems);
    }

    for (const field of inPath) {
      const { name } = field;
      const value = fromText(field, (request.params as TextValues)[name] ?? '');
      const isInPatch = patches && isPlainObject(body) && !fieldsOf(patches).has(name);
      if (!isSame(field, (isInPatch ? body[name] : data[name]) ?? value, value)) {
        problems.push([name, `${name} must agree with the path`]);
      }
      data[name] = value;
    }
    return bind(useCase, data, problems);
  };
}

/** A list's `filter` is left out: it arrives as `filter[field][operator]`. */
export function queryFieldsOf({ useCase, parameters, hasBody, query = [] }: Route): Field[] {
  const isList = useCase.prototype instanceof ListQuery;
  return [...fieldsOf(useCase).values()]
    .filter(({ name }) => !parameters.includes(name) && !(isList && name === 'filter'))
    .filter(({ name }) => !hasBody || query.includes(name));
}

export function bodyFieldsOf({ useCase, parameters, hasBody, query = [] }: Route): Field[] {
  return [...fieldsOf(useCase).values()].filter(
    ({ name }) => hasBody && !parameters.includes(name) && !query.includes(name),
  );
}

function isSame({ normalize }: Field, left: unknown, right: unknown): boolean {
  return left === right || (normalize !== undefined && normalize(left) === normalize(right));
}

function patchOf({ headers, body }: FastifyRequest, keptOf: (body: unknown) => unknown): Patch {
  return /^application\/json-patch\+json/i.test(headers['content-type'] ?? '')
    ? { format: 'json-patch', document: body }
    : { format: 'merge-patch', document: keptOf(body) };
}
