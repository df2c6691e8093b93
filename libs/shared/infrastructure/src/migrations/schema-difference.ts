import type { Database } from '../database/database';

export interface SchemaDifference {
  readonly up: readonly string[];
  readonly down: readonly string[];
}

/** The statements that would bring a migrated schema in line with its records, and undo that. */
export async function schemaDifferenceOf({ dataSource }: Database): Promise<SchemaDifference> {
  const { upQueries, downQueries } = await dataSource.driver.createSchemaBuilder().log();
  return {
    up: upQueries.map(({ query }) => query),
    down: downQueries.map(({ query }) => query).reverse(),
  };
}
