import type { Class, ListQuery, Page } from '@cleave/shared/application';
import { isUuid } from '@cleave/shared/application';
import type { EntityMetadata } from 'typeorm';
import type { QueryOptions } from '../database/connection-pool';
import type { Database } from '../database/database';
import { flattened, identifier, joined, type Sql, sql } from '../database/sql';
import { type ListOptions, readPage } from '../lists/read-page';

type AnyRow = Record<string, unknown>;
type ColumnMetadata = EntityMetadata['columns'][number];

export interface TableColumn {
  readonly property: string;
  readonly name: Sql;
  /** The value as a row that was read has it, which is what a cursor holds. */
  readonly asRead: Sql;
  readonly isNullable: boolean;
}

/** Rows of another table that belong to a row of this one: a `@OneToMany` relation. */
export interface Part {
  readonly property: string;
  readonly table: Table<AnyRow>;
  readonly owner: TableColumn;
}

/**
 * Statements compiled once from a TypeORM record. It reads and writes plain rows, many at a time.
 * Transformers, embedded entities and relations other than parts need `Database.manager`.
 */
export class Table<Row extends object> {
  readonly name: Sql;
  readonly parts: readonly Part[];
  /** The columns that the database does not compute itself. */
  readonly writtenColumns: readonly ColumnMetadata[];
  private readonly columns: ReadonlyMap<string, TableColumn>;
  private readonly insertion: Sql;
  private readonly selection: Sql;
  private readonly isVisible: Sql;

  constructor(
    private readonly database: Database,
    readonly metadata: EntityMetadata,
  ) {
    const { columns, deleteDateColumn, oneToManyRelations } = metadata;
    this.name = database.qualified(metadata.tableName);
    this.columns = new Map(columns.map((column) => [column.propertyName, tableColumnOf(column)]));
    this.writtenColumns = columns.filter((column) => column.isInsert && !column.generatedType);
    // By name, so that a column which the next release has already added gets its default.
    const written = joined(
      this.writtenColumns.map((column) => identifier(column.databaseName)),
      ', ',
    );
    this.insertion = flattened(sql`INSERT INTO ${this.name} (${written}) SELECT ${written}`);
    const selected = columns
      .filter((column) => column.isSelect)
      .map((column) => sql`${identifier(column.databaseName)} ${identifier(column.propertyName)}`);
    this.selection = flattened(sql`SELECT ${joined(selected, ', ')} FROM ${this.name}`);
    this.isVisible = flattened(
      deleteDateColumn ? sql`${identifier(deleteDateColumn.databaseName)} IS NULL` : sql`true`,
    );
    this.parts = oneToManyRelations.map(
      ({ propertyName, inverseEntityMetadata, inverseRelation }) => {
        const table = database.table(inverseEntityMetadata.target as Class<AnyRow>);
        const owner = table.column(inverseRelation?.joinColumns[0]?.propertyName ?? '');
        return { property: propertyName, table, owner };
      },
    );
  }

  column(property: string): TableColumn {
    const column = this.columns.get(property);
    if (!column) throw new Error(`${this.metadata.name} has no column ${property}.`);
    return column;
  }

  /** The rows that match and are not deleted, with their parts. `rest` follows the condition. */
  find(where: Sql, rest: Sql = sql``, options?: QueryOptions): Promise<Row[]> {
    const query = sql`${this.selection} WHERE ${this.isVisible} AND (${where}) ${rest}`;
    const found = this.database.query<Row>(query, options);
    return this.parts.length === 0 ? found : found.then((rows) => this.withParts(rows));
  }

  /** Text that is no UUID finds nothing, as with the subject of an outside provider's token. */
  async findById(id: string): Promise<Row | undefined> {
    return isUuid(id) ? (await this.find(sql`id = ${id}`))[0] : undefined;
  }

  async count(where: Sql): Promise<number> {
    const query = sql`SELECT count(*) FROM ${this.name} WHERE ${this.isVisible} AND (${where})`;
    const [row] = await this.database.query<{ count: number }>(query, { prepare: false });
    return row?.count ?? 0;
  }

  /** Answers a list query: its filters, its order, and its cursor or page number. */
  page<Item>(query: ListQuery<Item>, options: ListOptions<Row, Item>): Promise<Page<Item>> {
    return readPage(this, query, options);
  }

  /** The rows as a table expression. One parameter carries any number of them. */
  rowsOf(rows: readonly Row[]): Sql {
    const stored = rows.map((row) => {
      const columns: AnyRow = {};
      for (const { propertyName, databaseName } of this.writtenColumns) {
        const value = (row as AnyRow)[propertyName];
        columns[databaseName] = Buffer.isBuffer(value) ? `\\x${value.toString('hex')}` : value;
      }
      return columns;
    });
    return sql`json_populate_recordset(NULL::${this.name}, ${JSON.stringify(stored)})`;
  }

  /** Inserts the rows, without their parts. */
  insert(rows: readonly Row[]): Promise<number> {
    return this.database.execute(sql`${this.insertion} FROM ${this.rowsOf(rows)}`);
  }

  private async withParts(rows: Row[]): Promise<Row[]> {
    const owners = new Map((rows as AnyRow[]).map((row) => [row['id'], row]));
    if (owners.size === 0) return rows;
    for (const { property, table, owner } of this.parts) {
      const keys = table.metadata.primaryColumns.map((key) => identifier(key.databaseName));
      const parts = await table.find(
        isAmong(owner.name, [...owners.keys()]),
        sql`ORDER BY ${joined(keys, ', ')}`,
      );
      for (const row of owners.values()) row[property] = [];
      for (const part of parts) {
        (owners.get(part[owner.property])?.[property] as AnyRow[]).push(part);
      }
    }
    return rows;
  }
}

function tableColumnOf({
  propertyName,
  databaseName,
  isNullable,
  type,
  precision,
}: ColumnMetadata): TableColumn {
  const name = identifier(databaseName);
  const isFinerThanDate = String(type).startsWith('timestamp') && (precision ?? 6) > 3;
  const asRead = isFinerThanDate ? sql`date_trunc('milliseconds', ${name})` : name;
  return { property: propertyName, name, asRead, isNullable };
}

/** A single value gets a statement of its own, which can be prepared. */
export function isAmong(column: Sql, values: readonly unknown[]): Sql {
  return values.length === 1 ? sql`${column} = ${values[0]}` : sql`${column} = ANY(${values})`;
}
