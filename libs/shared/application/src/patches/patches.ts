import { conflict, fail, type Failed, invalid, ok, type Result } from '@cleave/shared/domain';
import { Injectable } from '@nestjs/common';
import { applyPatch, type Operation } from 'rfc6902';
import { bind, type Input, isPlainObject } from '../fields/bind';
import { Validator } from '../fields/validator';
import type { Class } from '../metadata/trait';
import { PlatformSettings } from '../settings/platform-settings';
import type { Patch } from './patch';

export const MAX_PATCH_OPERATIONS = 100;

const OPERANDS = new Map<unknown, 'value' | 'from' | 'path'>([
  ['add', 'value'],
  ['replace', 'value'],
  ['test', 'value'],
  ['move', 'from'],
  ['copy', 'from'],
  ['remove', 'path'],
]);

@Injectable()
export class Patches {
  constructor(
    private readonly validator: Validator,
    private readonly settings: PlatformSettings,
  ) {}

  /** Patches the current fields, then binds and validates the outcome as a replacement would be. */
  async apply<T extends object>(
    { format, document }: Patch,
    type: Class<T>,
    current: Partial<Record<keyof Input<T>, unknown>>,
  ): Promise<Result<T>> {
    const json: unknown = JSON.parse(JSON.stringify(current));
    const patched =
      format === 'merge-patch' ? ok(merge(json, document)) : this.operate(json, document);
    if (!patched.ok) return patched;
    if (!isPlainObject(patched.value)) return refuse('body', 'a merge patch must be an object');
    return this.validator.validate(bind(type, patched.value));
  }

  private operate(json: unknown, operations: unknown): Result<unknown> {
    if (!Array.isArray(operations) || operations.length > MAX_PATCH_OPERATIONS) {
      return refuse('body', `a JSON Patch is a list of at most ${MAX_PATCH_OPERATIONS} operations`);
    }
    // The wrapper lets an operation address the whole document.
    const wrapper = { json };
    for (const [index, operation] of operations.entries()) {
      const at = `[${index}]`;
      if (!isOperation(operation)) return refuse(at, 'this is not an RFC 6902 operation');
      const path = `/json${operation.path}`;
      const from = 'from' in operation ? { from: `/json${operation.from}` } : {};
      if (!succeeds(wrapper, { ...operation, ...from, path })) {
        return operation.op === 'test'
          ? fail(conflict('patch-test-failed', `The test of ${operation.path} failed.`))
          : refuse(at, `${operation.op} does not fit the document at ${operation.path}`);
      }
      // Each copy can double the document.
      if (
        operation.op === 'copy' &&
        JSON.stringify(wrapper).length > this.settings.bodyLimitBytes
      ) {
        return refuse(at, 'the patched document is too large');
      }
    }
    return ok(wrapper.json);
  }
}

function merge(target: unknown, patch: unknown): unknown {
  if (!isPlainObject(patch)) return patch;
  const merged = new Map(Object.entries(isPlainObject(target) ? target : {}));
  // A null stays in place: binding reads it as absent, and still reports a misspelled field.
  for (const [key, value] of Object.entries(patch)) merged.set(key, merge(merged.get(key), value));
  return Object.fromEntries(merged);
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

/** The library reports most misfits, but throws when a path leads into a string or a number. */
function succeeds(document: object, operation: Operation): boolean {
  try {
    return applyPatch(document, [operation])[0] === null;
  } catch {
    return false;
  }
}

function refuse(path: string, message: string): Failed {
  return fail(invalid({ [path]: [message] }));
}
