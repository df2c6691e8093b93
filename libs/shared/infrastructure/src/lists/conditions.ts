import type { CursorValues, Filter } from '@cleave/shared/application';
import { everyOf, joined, type Sql, sql } from '../database/sql';

export interface OrderedColumn {
  readonly asRead: Sql;
  readonly isNullable: boolean;
  readonly isDescending: boolean;
}

const COMPARISONS = {
  eq: sql`=`,
  ne: sql`IS DISTINCT FROM`,
  lt: sql`<`,
  lte: sql`<=`,
  gt: sql`>`,
  gte: sql`>=`,
};

export function conditionOf(column: Sql, { operator, values }: Filter): Sql {
  const [value = ''] = values;
  if (operator === 'in') return sql`${column} = ANY(${values})`;
  if (operator === 'contains') return sql`${column} ILIKE ${patternContaining(value)}`;
  return sql`${column} ${COMPARISONS[operator]} ${value}`;
}

/** A `LIKE` pattern in which `%` and `_` stand for themselves. */
export function patternContaining(text: string): string {
  return `%${text.replace(/[\\%_]/g, '\\$&')}%`;
}

/** The rows that come after the one with these values. NULL sorts highest, as in PostgreSQL. */
export function isAfter(order: readonly OrderedColumn[], values: CursorValues): Sql {
  const isDescending = order[0]?.isDescending;
  if (order.every((column) => column.isDescending === isDescending && !column.isNullable)) {
    // A row comparison lets an index start at the right place.
    const names = order.map(({ asRead }) => asRead);
    const bounds = values.map((value) => sql`${value}`);
    return sql`(${joined(names, ', ')}) ${isDescending ? sql`<` : sql`>`} (${joined(bounds, ', ')})`;
  }
  const ties = order.map(
    ({ asRead }, index) => sql`${asRead} IS NOT DISTINCT FROM ${values[index]}`,
  );
  const branches = order.map(
    (column, index) => sql`(${everyOf(...ties.slice(0, index), isBeyond(column, values[index]))})`,
  );
  return joined(branches, ' OR ');
}

function isBeyond({ asRead, isDescending }: OrderedColumn, value?: string | null): Sql {
  if (value === null) return isDescending ? sql`${asRead} IS NOT NULL` : sql`false`;
  return isDescending ? sql`${asRead} < ${value}` : sql`${asRead} > ${value} OR ${asRead} IS NULL`;
}
