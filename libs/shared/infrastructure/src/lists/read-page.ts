import { encodeCursor, type ListQuery, type Page, planList } from '@cleave/shared/application';
import { everyOf, joined, type Sql, sql } from '../database/sql';
import type { Table, TableColumn } from '../records/table';
import { conditionOf, isAfter } from './conditions';

export interface ListOptions<Row, Item> {
  readonly toItem: (row: Row) => Item;
  /** The record's property for each list field that is named differently. */
  readonly columns?: Readonly<Record<string, keyof Row & string>>;
  /** Conditions beside the query's filters. */
  readonly where?: readonly (Sql | undefined)[];
}

export async function readPage<Row extends object, Item>(
  table: Table<Row>,
  query: ListQuery<Item>,
  { toItem, columns = {}, where = [] }: ListOptions<Row, Item>,
): Promise<Page<Item>> {
  const { limit, page } = query;
  const { filters, keys, sort, after } = planList(query).orThrow();
  const columnOf = (field: string): TableColumn => table.column(columns[field] ?? field);
  const order = keys.map(({ field, isDescending }) => ({ ...columnOf(field), isDescending }));
  const orderBy = order.map(({ asRead, isDescending }) =>
    isDescending ? sql`${asRead} DESC` : asRead,
  );
  const matches = everyOf(
    ...where,
    ...filters.map((it) => conditionOf(columnOf(it.field).asRead, it)),
  );

  // One row more than asked for tells whether there is a next page.
  const rows = await table.find(
    everyOf(matches, after && isAfter(order, after)),
    sql`ORDER BY ${joined(orderBy, ', ')} LIMIT ${limit + 1} OFFSET ${((page ?? 1) - 1) * limit}`,
    { prepare: false },
  );
  const last = rows.length > limit ? (rows[limit - 1] as Record<string, SortValue>) : undefined;
  const lastValues = last && order.map(({ property }) => asText(last[property]));
  return {
    items: rows.slice(0, limit).map(toItem),
    nextCursor: lastValues ? encodeCursor(sort, lastValues) : null,
    ...(page !== undefined && { total: await table.count(matches) }),
  };
}

type SortValue = string | number | boolean | Date | null | undefined;

function asText(value: SortValue): string | null {
  if (value === null || value === undefined) return null;
  return value instanceof Date ? value.toISOString() : String(value);
}
