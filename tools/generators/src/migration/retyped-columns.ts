const ADDED_COLUMN = /^ALTER TABLE (\S+) ADD ("[^"]+") (.+?)(?: COLLATE | NOT NULL| DEFAULT |$)/;

/**
 * TypeORM changes a column's type or length by dropping it and adding it again, which loses its
 * data. Answers, for each such pair, the statement that converts the column in place.
 */
export function conversionsIn(statements: readonly string[]): string[] {
  return statements.flatMap((statement) => {
    const [, table, column, type = ''] = ADDED_COLUMN.exec(statement) ?? [];
    if (!statements.includes(`ALTER TABLE ${table} DROP COLUMN ${column}`)) return [];
    // A cast would cut long text short, where an assignment refuses it.
    const cast = type.startsWith('character') ? '' : ` USING ${column}::${type}`;
    return `ALTER TABLE ${table} ALTER COLUMN ${column} TYPE ${type}${cast}`;
  });
}
