import fc from 'fast-check';
import type { Contract } from './contract';
import type { Memory } from './memory';

const CHARACTER = fc.constantFrom(...'abcdefghijKLM0123 %_\\\'"<>&/?#$,{éß语🧀');

const HOSTILE_TEXT = fc.constantFrom(
  ...['', ' ', '\0', '\ud800', '\ufe0f'.repeat(300), 'x'.repeat(100_000), '__proto__', 'null'],
  ...["'; DROP TABLE x; --", '%', '-1', '1e400', '9'.repeat(30), '12,50', '03/04/2026'],
  ...['0001-01-01', '9999-12-31', '0001-01-01T00:00:00+23:59', '9999-12-31T23:59:59.999Z'],
  ...['00000000-0000-0000-0000-000000000000', 'Etc/GMT+12', 'W10'],
);

const HOSTILE_VALUE = fc.oneof(
  HOSTILE_TEXT,
  fc.constantFrom(null, true, 0, -1, 0.5, 2 ** 31, 2 ** 53, 1e308, 5e-324, [], {}, [null], [[]]),
  fc.jsonValue({ maxDepth: 2 }),
);

export function mostly<T>(usual: fc.Arbitrary<T>, unusual: fc.Arbitrary<T>) {
  return fc.oneof({ arbitrary: usual, weight: 5 }, { arbitrary: unusual, weight: 1 });
}

/** The value with one part, at any depth, left out or replaced by something hostile. */
export function spoiled(value: unknown): fc.Arbitrary<unknown> {
  const keys = typeof value === 'object' && value !== null ? Object.keys(value) : [];
  if (keys.length === 0) return mostly(HOSTILE_VALUE, fc.constant(undefined));
  const withSpoiledPart = mostly(fc.constantFrom(...keys), fc.constant('unknown')).chain((key) =>
    spoiled(value[key]).map((part) => Object.assign(structuredClone(value), { [key]: part })),
  );
  return mostly(withSpoiledPart, HOSTILE_VALUE);
}

/** Makes values that fit a schema, and that refer to things which exist where it can. */
export class Values {
  private readonly scalars = new WeakMap<object, fc.Arbitrary<unknown>>();

  constructor(
    private readonly contract: Contract,
    private readonly memory: Memory,
  ) {}

  of(reference, name = '', kind?: string): fc.Arbitrary<unknown> {
    const schema = this.contract.resolve(reference);
    if (schema.anyOf) return fc.oneof(...schema.anyOf.map((it) => this.of(it, name, kind)));
    if (schema.enum) return fc.constantFrom(...schema.enum);
    if (schema.properties) return this.objectOf(schema);
    if (schema.items) {
      const { minItems: minLength = 0, maxItems = Infinity } = schema;
      const maxLength = Math.min(minLength + 2, maxItems);
      return fc.array(this.of(schema.items, name, kind), { minLength, maxLength });
    }

    const fresh = this.scalars.get(schema) ?? scalarOf(schema);
    this.scalars.set(schema, fresh);
    const known = this.memory.valuesFor(name, kind);
    if (known.length === 0) return fresh;
    const isReference = kind !== undefined || schema.format === 'uuid';
    const remembered = fc.constantFrom(...known);
    return isReference ? mostly(remembered, fresh) : mostly(fresh, remembered);
  }

  private objectOf({ properties, required = [] }) {
    // Fields are made only when they are drawn, since a schema may contain itself.
    const fresh = fc
      .subarray(Object.keys(properties).filter((name) => !required.includes(name)))
      .chain((optional) => {
        const names = [...required, ...optional];
        const fields = names.map((name) => [name, this.of(properties[name], name)]);
        return fc.record(Object.fromEntries(fields));
      });
    const known = required.length > 0 ? this.memory.objectsWith(required) : [];
    return known.length > 0 ? fc.oneof(fresh, fc.constantFrom(...known)) : fresh;
  }
}

function scalarOf(schema): fc.Arbitrary<unknown> {
  const { type, examples } = schema;
  if (type === 'boolean') return fc.boolean();
  if (type === 'integer' || type === 'number') return numberOf(schema);
  if (type === undefined || type === 'object') return fc.jsonValue({ maxDepth: 1 });
  return examples ? mostly(fc.constantFrom(...examples), textOf(schema)) : textOf(schema);
}

function numberOf({ exclusiveMinimum = -1001, minimum = exclusiveMinimum + 1, maximum = 2 ** 31 }) {
  const min = Math.max(minimum, Math.min(1, maximum));
  const small = fc.integer({ min: Math.ceil(min), max: Math.ceil(min) + 9 });
  return mostly(
    small.map((number) => Math.min(number, maximum)),
    fc.constantFrom(minimum, maximum),
  );
}

function textOf({ format, pattern, minLength = 0, maxLength = minLength + 500 }) {
  const instant = fc
    .date({ min: new Date('1900-01-01'), max: new Date('2030-01-01'), noInvalidDate: true })
    .map((date) => date.toISOString());
  if (format === 'uuid') return fc.uuid();
  if (format === 'date-time') return instant;
  if (format === 'date') return instant.map((text) => text.slice(0, 10));
  if (format === 'email') return fc.nat().map((number) => `user${number}@example.com`);
  if (format === 'uri') return fc.nat().map((number) => `https://example.com/${number}`);

  const short = { minLength, maxLength: Math.min(minLength + 12, maxLength) };
  const longest = CHARACTER.map((character) => character.repeat(maxLength));
  const text = mostly(fc.string({ unit: CHARACTER, ...short }), longest);
  try {
    return pattern ? fc.stringMatching(new RegExp(pattern)) : text;
  } catch {
    // fast-check cannot make text for every pattern.
    return text;
  }
}
