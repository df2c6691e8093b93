import { escapeIdentifier } from 'pg';

export interface Statement {
  readonly text: string;
  readonly values: unknown[];
}

/** SQL with its values kept apart from its text. Fragments nest. */
export class Sql {
  constructor(
    private readonly parts: readonly string[],
    private readonly values: readonly unknown[],
  ) {}

  toStatement(): Statement {
    const values: unknown[] = [];
    return { text: this.write(values), values };
  }

  private write(parameters: unknown[]): string {
    let text = this.parts[0] ?? '';
    for (const [index, value] of this.values.entries()) {
      text += value instanceof Sql ? value.write(parameters) : `$${parameters.push(plain(value))}`;
      text += this.parts[index + 1] ?? '';
    }
    return text;
  }
}

/** Whatever is interpolated becomes a parameter, unless it is itself `Sql`. */
export function sql(parts: TemplateStringsArray, ...values: unknown[]): Sql {
  return new Sql(parts, values);
}

/** A quoted name: `identifier('order', 'lines')` is `"order"."lines"`. */
export function identifier(...names: string[]): Sql {
  return new Sql([names.map(escapeIdentifier).join('.')], []);
}

export function joined(fragments: readonly Sql[], separator: ', ' | ' AND ' | ' OR '): Sql {
  return new Sql(['', ...fragments.slice(1).map(() => separator), ''], fragments);
}

/** All of the conditions that are present. */
export function everyOf(...conditions: readonly (Sql | undefined)[]): Sql {
  const present = conditions.filter((condition) => condition !== undefined);
  if (present.length === 0) return sql`true`;
  return joined(
    present.map((condition) => sql`(${condition})`),
    ' AND ',
  );
}

/** Writes out a fragment that has no values, so that a hot path does not do so on each use. */
export function flattened(fragment: Sql): Sql {
  const { text, values } = fragment.toStatement();
  if (values.length > 0) throw new Error('Only SQL without values can be flattened.');
  return new Sql([text], []);
}

/** `pg` would write a date in the process's time zone, whose historical offsets it rounds. */
function plain(value: unknown): unknown {
  return value instanceof Date ? value.toISOString() : value;
}
