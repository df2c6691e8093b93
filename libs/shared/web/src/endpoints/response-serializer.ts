import { type Class, type Field, fieldsOf, type JsonSchema } from '@cleave/shared/application';
import compile, { type Schema } from 'fast-json-stringify';
import { pageSchemaOf } from '../openapi/schemas';
import { PageOf } from './endpoint';

/** Writes the declared fields and no others. Compiled on first use, to keep the start quick. */
export function serializerOf(returns: Class | PageOf<unknown>): (value: unknown) => string {
  let serialize: ((value: unknown) => string) | undefined;
  return (value) => {
    serialize ??= compile(
      (returns instanceof PageOf
        ? pageSchemaOf(outlineOf(returns.item))
        : outlineOf(returns)) as Schema,
    );
    return serialize(value);
  };
}

function outlineOf(type: Class): JsonSchema {
  const fields = [...fieldsOf(type).values()];
  return {
    type: 'object',
    properties: Object.fromEntries(fields.map((field) => [field.name, outlineOfField(field)])),
    required: fields.filter(({ isOptional }) => !isOptional).map(({ name }) => name),
  };
}

function outlineOfField({ nested, schema, listSchema, isOptional }: Field): JsonSchema {
  const { type, format, additionalProperties } = schema;
  const value = nested ? outlineOf(nested) : type ? { type, format, additionalProperties } : {};
  const outline = listSchema ? { type: 'array', items: value } : value;
  // Otherwise a stray null would be written as "" or 0.
  return isOptional && outline.type ? { ...outline, nullable: true } : outline;
}
