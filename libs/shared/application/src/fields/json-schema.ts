export interface JsonSchema {
  readonly type?: string | readonly string[];
  readonly items?: JsonSchema;
  readonly properties?: Readonly<Record<string, JsonSchema>>;
  readonly required?: readonly string[];
  readonly [keyword: string]: unknown;
}

type SchemaOfRule = (constraints: readonly unknown[]) => JsonSchema;

const text = (keywords: JsonSchema = {}): JsonSchema => ({ type: 'string', ...keywords });

function choice(values: unknown): JsonSchema {
  const choices = values as readonly unknown[];
  return { type: typeof choices[0], enum: choices };
}

/** JSON Schema has no flags, and without `i` the pattern would refuse what the rule accepts. */
function matching({ source, flags }: RegExp): JsonSchema {
  return /[ims]/.test(flags) ? text() : text({ pattern: source });
}

const SCHEMA_OF_RULE: Partial<Record<string, SchemaOfRule>> = {
  isString: () => text(),
  isUuid: () => text({ format: 'uuid' }),
  isEmail: () => text({ format: 'email' }),
  isUrl: () => text({ format: 'uri' }),
  isLength: ([minLength, maxLength]) => text({ minLength, maxLength }),
  minLength: ([minLength]) => text({ minLength }),
  maxLength: ([maxLength]) => text({ maxLength }),
  matches: ([pattern, flags]) =>
    matching(new RegExp(pattern as RegExp | string, flags as string | undefined)),
  isISO31661Alpha2: () => text({ pattern: '^[A-Za-z]{2}$', examples: ['DE'] }),
  isIn: ([values]) => choice(values),
  isEnum: ([, values]) => choice(values),
  isInt: () => ({ type: 'integer' }),
  isNumber: () => ({ type: 'number' }),
  isPositive: () => ({ exclusiveMinimum: 0 }),
  min: ([minimum]) => ({ minimum }),
  max: ([maximum]) => ({ maximum }),
  isBoolean: () => ({ type: 'boolean' }),
  isObject: () => ({ type: 'object', additionalProperties: true }),
  isArray: () => ({ type: 'array' }),
  arrayNotEmpty: () => ({ type: 'array', minItems: 1 }),
  arrayMinSize: ([minItems]) => ({ type: 'array', minItems }),
  arrayMaxSize: ([maxItems]) => ({ type: 'array', maxItems }),
  arrayUnique: () => ({ type: 'array', uniqueItems: true }),
};

/** What a class-validator rule says in JSON Schema. Rules without an equivalent say nothing. */
export function schemaOfRule(name: string | undefined, constraints: unknown[] = []): JsonSchema {
  return SCHEMA_OF_RULE[name ?? '']?.(constraints) ?? {};
}
