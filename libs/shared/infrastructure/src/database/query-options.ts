import type { CustomTypesConfig } from 'pg';

export interface QueryOptions {
  /** Turn off for SQL that is assembled per call, or whose best plan depends on its values. */
  readonly prepare?: boolean;
  /** For a read that takes next to no time. Outside a transaction, it may queue behind its like. */
  readonly isLookup?: boolean;
  /** Other parsers for its result. */
  readonly types?: CustomTypesConfig;
}
