import { fail, invalidField, ok, type Result } from '@cleave/shared/domain';
import { Injectable } from '@nestjs/common';
import { bind, type Input, isPlainObject } from '../fields/bind';
import { Validator } from '../fields/validator';
import type { Class } from '../metadata/trait';
import { PlatformSettings } from '../settings/platform-settings';
import { applyJsonPatch } from './json-patch';
import type { Patch } from './patch';

const NO_OBJECT = invalidField(
  'body',
  'body must be an object, or a JSON Patch sent as application/json-patch+json',
);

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
      format === 'merge-patch'
        ? ok(merge(json, document))
        : applyJsonPatch(json, document, this.settings.bodyLimitBytes);
    if (!patched.ok) return patched;
    if (!isPlainObject(patched.value)) return fail(NO_OBJECT);
    return this.validator.validate(bind(type, patched.value));
  }
}

function merge(target: unknown, patch: unknown): unknown {
  if (!isPlainObject(patch)) return patch;
  const merged = new Map(Object.entries(isPlainObject(target) ? target : {}));
  // A null stays in place: binding reads it as absent, and still reports a misspelled field.
  for (const [key, value] of Object.entries(patch)) merged.set(key, merge(merged.get(key), value));
  return Object.fromEntries(merged);
}
