import { isDeepStrictEqual } from 'node:util';
import { FailureError } from '@cleave/shared/domain';
import type { Database } from '../database/database';
import { CONCURRENT_CHANGE } from '../database/database-errors';
import { flattened, identifier, joined, type Sql, sql } from '../database/sql';
import type { AggregateRecord } from './aggregate-record';
import { isAmong, type Part, type Table } from './table';

export interface Change<Row> {
  /** Absent for a new aggregate. */
  readonly before?: Row;
  readonly after: Row;
}

type AnyRow = Record<string, unknown>;

/** Writes aggregates' rows and their parts. Statements that can travel together do. */
export class AggregateWrites<Row extends AggregateRecord> {
  private readonly assignments: Sql;

  constructor(
    private readonly database: Database,
    private readonly table: Table<Row>,
  ) {
    const changeable = table.writtenColumns.filter((column) => !column.isPrimary);
    const names = changeable.map((column) => identifier(column.databaseName));
    const assignments = names.map((name) => sql`${name} = changed.${name}`);
    this.assignments = flattened(joined(assignments, ', '));
  }

  async write(changes: readonly Change<Row>[]): Promise<void> {
    const added = changes.filter(({ before }) => !before).map(({ after }) => after);
    const changed = changes.filter(({ before }) => before).map(({ after }) => after);
    // Awaited first: parts must not be replaced on behalf of a version that has lost.
    if (changed.length > 0) await this.update(changed);
    await Promise.all([
      ...(added.length > 0 ? [this.table.insert(added)] : []),
      ...this.table.parts.flatMap((part) => this.writePart(part, changes)),
    ]);
  }

  async delete({ id, version }: Row): Promise<void> {
    const deleted = await this.database.execute(
      sql`DELETE FROM ${this.table.name} WHERE id = ${id} AND version = ${version}`,
    );
    if (deleted === 0) throw new FailureError(CONCURRENT_CHANGE);
  }

  private async update(rows: readonly Row[]): Promise<void> {
    const ids = rows.map(({ id }) => id);
    const updated = await this.database.execute(sql`
      UPDATE ${this.table.name} AS stored SET ${this.assignments}
      FROM ${this.table.rowsOf(rows)} AS changed
      WHERE ${isAmong(sql`stored.id`, ids)}
        AND stored.id = changed.id AND stored.version = changed.version - 1`);
    if (updated < rows.length) throw new FailureError(CONCURRENT_CHANGE);
  }

  private writePart(part: Part, changes: readonly Change<Row>[]): Promise<number>[] {
    const { property, table, owner } = part;
    const partsOf = (row: object): AnyRow[] => (row as AnyRow)[property] as AnyRow[];
    const rewritten = changes.filter(
      ({ before, after }) => !before || !isDeepStrictEqual(partsOf(before), partsOf(after)),
    );
    const replaced = rewritten.filter(({ before }) => before).map(({ after }) => after.id);
    const rows = rewritten.flatMap(({ after }) => partsOf(after));

    const writes: Promise<number>[] = [];
    if (replaced.length > 0) {
      const outdated = isAmong(owner.name, replaced);
      writes.push(this.database.execute(sql`DELETE FROM ${table.name} WHERE ${outdated}`));
    }
    if (rows.length > 0) writes.push(table.insert(rows));
    return writes;
  }
}
