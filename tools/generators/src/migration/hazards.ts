const HAZARDS: readonly (readonly [RegExp, string])[] = [
  [/DROP COLUMN ("[^"]+")/, 'is dropped with its data. If it was renamed, use RENAME COLUMN.'],
  [/RENAME COLUMN ("[^"]+")/, 'is renamed, and keeps its data. Check that you meant that.'],
  [/ADD ("[^"]+") .* NOT NULL$/, 'cannot be added to a table that has rows. Give it a default.'],
  [/COLUMN ("[^"]+") SET NOT NULL/, 'must have a value in every row first.'],
  [/COLUMN ("[^"]+") TYPE/, 'is converted, which fails if a stored value does not fit.'],
];

/** What passes on an empty database, and loses data or fails on a full one. */
export function hazardsIn(statements: readonly string[]): string[] {
  return statements.flatMap((statement) =>
    HAZARDS.flatMap(([pattern, warning]) => {
      const [, column] = pattern.exec(statement) ?? [];
      return column ? `The column ${column} ${warning}` : [];
    }),
  );
}
