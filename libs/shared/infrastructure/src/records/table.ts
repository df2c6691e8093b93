import {
  type Class,
  isStorableText,
  isUuid,
  type ListQuery,
  type Page,
  StartupError,
} from '@cleave/shared/application';
import type { EntityMetadata } from 'typeorm';
import type { ColumnMetadata } from '../database/column-types';
import type { Connections } from '../database/connections';
import type { QueryOptions } from '../database/query-options';
import { joined, type Sql, sql } from '../database/sql';
import { type ListOptions, type PropertyPath, readPage } from '../lists/read-page';
import { CompiledRecord } from './compiled-record';
import type { AnyRow, RecordColumn } from './record-column';
import { CANNOT_BE_HONOURED, writingProblemsOf } from './record-problems';

export { isAmong } from './compiled-record';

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

/** Statements compiled once from a TypeORM record. It reads and writes rows, many at a time. */
export class Table<Row extends object> {
  readonly name: Sql;
  readonly parts: readonly Part[];
  /** The columns that the database does not compute itself. */
  readonly writtenColumns: readonly ColumnMetadata[];
  private readonly record: CompiledRecord;
  private readonly writingProblems: readonly string[];

  constructor(
    database: Connections,
    readonly metadata: EntityMetadata,
  ) {
    this.record = CompiledRecord.of(database, metadata.target as Class);
    this.name = this.record.name;
    this.writtenColumns = this.record.inserts.written.map((column) => column.metadata);
    this.writingProblems = writingProblemsOf(metadata);
    this.parts = this.record.parts.map(({ property, record, owner }) => {
      return { property, owner, table: new Table<AnyRow>(database, record.metadata) };
    });
  }

  column(property: string): TableColumn {
    return this.record.column(property);
  }

  /** The value as the column stores it, for a condition: transformed, and in the column's form. */
  stored(property: PropertyPath<Row>, value: unknown): unknown {
    return this.record.column(property).toComparable(value);
  }

  /** The rows that match and are not deleted, with their parts. `rest` follows the condition. */
  find(where: Sql, rest: Sql = sql``, options?: QueryOptions): Promise<Row[]> {
    const { record } = this;
    const found = record.reader.read(where, this.ordered(rest), options);
    const whole = record.hasRelations ? found.then((rows) => record.complete(rows)) : found;
    return whole as Promise<Row[]>;
  }

  /** Text that can be no key finds nothing, as with the subject of an outside provider's token. */
  async findById(id: string | number): Promise<Row | undefined> {
    const { idColumn } = this.record;
    if (!canHold(idColumn, String(id))) return undefined;
    const where = sql`${idColumn.name} = ${idColumn.toComparable(id)}`;
    return (await this.find(where, undefined, { isLookup: true }))[0];
  }

  count(where: Sql): Promise<number> {
    return this.record.reader.count(where);
  }

  /** Answers a list query: its filters, its order, and its cursor or page number. */
  page<Item>(query: ListQuery<Item>, options: ListOptions<Row, Item>): Promise<Page<Item>> {
    return readPage(this.record, query, options);
  }

  /** The rows as a table expression. One parameter carries any number of them. */
  rowsOf(rows: readonly Row[]): Sql {
    this.checkIsWritable();
    return this.record.inserts.rowsOf(rows);
  }

  /** Inserts the rows, without their parts. */
  async insert(rows: readonly Row[]): Promise<number> {
    this.checkIsWritable();
    return this.record.inserts.insert(rows);
  }

  private ordered(rest: Sql): Sql {
    const { declaredOrder } = this.record.reader;
    if (declaredOrder.length === 0 || /\bORDER\s+BY\b/i.test(rest.toStatement().text)) return rest;
    return sql`ORDER BY ${joined(declaredOrder, ', ')} ${rest}`;
  }

  private checkIsWritable(): void {
    if (this.writingProblems.length === 0) return;
    throw StartupError.listing(CANNOT_BE_HONOURED, this.writingProblems);
  }
}

const INTEGER_BITS: Partial<Record<string, number>> = { smallint: 16, integer: 32, bigint: 64 };

function canHold({ values: { type }, transformers }: RecordColumn, id: string): boolean {
  if (transformers.length > 0) return true;
  if (type === 'uuid') return isUuid(id);
  const bits = INTEGER_BITS[type];
  if (!bits) return isStorableText(id);
  return /^-?\d+$/.test(id) && BigInt.asIntN(bits, BigInt(id)) === BigInt(id);
}
