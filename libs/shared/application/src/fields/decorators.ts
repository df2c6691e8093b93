import type { FieldErrors } from '@cleave/shared/domain';
import { applyDecorators } from '@nestjs/common';
import { IsInt, Max, Min, ValidateBy, ValidateNested } from 'class-validator';
import { type Class, Trait } from '../metadata/trait';
import { noteOnField } from './field-model';

/** A field that holds an object of the given class, or a list of them. */
export function Nested(type: Class): PropertyDecorator {
  return applyDecorators(ValidateNested(), noteOnField({ nested: type }));
}

export function IsIntBetween(min: number, max: number): PropertyDecorator {
  return applyDecorators(IsInt(), Min(min), Max(max));
}

/** Tidies text before it is validated. */
export function Normalize(tidy: (text: string) => string): PropertyDecorator {
  return noteOnField({ normalize: (value) => (typeof value === 'string' ? tidy(value) : value) });
}

/** Explains the field in the OpenAPI document. */
export function Describe(description: string): PropertyDecorator {
  return noteOnField({ description });
}

/** A password or a token. Nothing that is derived from it and stored can be guessed quickly. */
export function Secret(): PropertyDecorator {
  return noteOnField({ isSecret: true, schema: { format: 'password' } });
}

/** A rule in one line. It also receives the object that owns the field, to compare fields. */
export function Satisfies(
  holds: (value: never, owner: never) => boolean,
  requirement: string,
): PropertyDecorator {
  return ValidateBy({
    name: 'satisfies',
    validator: {
      validate: (value, args) => holds(value as never, args?.object as never),
      defaultMessage: () => `$property ${requirement}`,
    },
  });
}

/** A check of a whole object that may blame any field. It runs once the fields' own rules hold. */
export const OBJECT_CHECK = new Trait<(object: never) => FieldErrors | undefined>();
