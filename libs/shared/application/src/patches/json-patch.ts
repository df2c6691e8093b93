import { conflict, fail, invalidField, ok, type Result } from '@cleave/shared/domain';
import { applyPatch, type Operation, Pointer } from 'rfc6902';
import { isPlainObject } from '../fields/bind';

export const MAX_PATCH_OPERATIONS = 100;

const OPERANDS = new Map<unknown, 'value' | 'from' | 'path'>([
  ['add', 'value'],
  ['replace', 'value'],
  ['test', 'value'],
  ['move', 'from'],
  ['copy', 'from'],
  ['remove', 'path'],
]);

/** Applies RFC 6902 operations from an untrusted source. It changes `json` in place. */
export function applyJsonPatch(
  json: unknown,
  operations: unknown,
  maxLength: number,
): Result<unknown> {
  if (!Array.isArray(operations) || operations.length > MAX_PATCH_OPERATIONS) {
    return fail(
      invalidField('body', `a JSON Patch is a list of at most ${MAX_PATCH_OPERATIONS} operations`),
    );
  }
  // The wrapper lets an operation address the whole document.
  const wrapper = { json };
  for (const [index, operation] of operations.entries()) {
    const at = `[${index}]`;
    if (!isOperation(operation)) return fail(invalidField(at, 'this is not an RFC 6902 operation'));
    const path = `/json${operation.path}`;
    const from = 'from' in operation ? { from: `/json${operation.from}` } : {};
    if (!succeeds(wrapper, { ...operation, ...from, path })) {
      return operation.op === 'test'
        ? fail(conflict('patch-test-failed', `The test of ${operation.path} failed.`))
        : fail(invalidField(at, `${operation.op} does not fit the document at ${operation.path}`));
    }
    // Each copy can double the document.
    if (operation.op === 'copy' && lengthOf(wrapper) > maxLength) {
      return fail(invalidField(at, 'the patched document is too large'));
    }
  }
  return ok(wrapper.json);
}

function isOperation(value: unknown): value is Operation {
  if (!isPlainObject(value) || !isPointer(value['path'])) return false;
  const operand = OPERANDS.get(value['op']);
  return operand === 'value'
    ? 'value' in value
    : operand !== undefined && isPointer(value[operand]);
}

function isPointer(value: unknown): boolean {
  if (typeof value !== 'string' || !/^(\/|$)/.test(value)) return false;
  return !value.split('/').some((token) => token in Object.prototype || token === 'prototype');
}

function succeeds(document: object, operation: Operation): boolean {
  const { op, path } = operation;
  const pointers = op === 'move' || op === 'copy' ? [path, operation.from] : [path];
  if (op === 'move' && path.startsWith(`${operation.from}/`)) return false;
  if (!pointers.every((pointer) => staysInside(document, pointer))) return false;
  try {
    return applyPatch(document, [operation])[0] === null;
  } catch {
    return false;
  }
}

/** The library would follow a path into a string, and take `length` or `first` for an index. */
function staysInside(document: object, pointer: string): boolean {
  let place: unknown = document;
  for (const token of Pointer.fromJSON(pointer).tokens.slice(1)) {
    const fits = Array.isArray(place)
      ? token === '-' || (/^(0|[1-9]\d*)$/.test(token) && Number(token) <= place.length)
      : isPlainObject(place);
    if (!fits) return false;
    place = (place as Record<string, unknown>)[token];
  }
  return true;
}

/** A document that is too deep to be written out counts as endless. */
function lengthOf(document: object): number {
  try {
    return JSON.stringify(document).length;
  } catch {
    return Infinity;
  }
}
