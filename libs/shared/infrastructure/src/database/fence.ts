import { type Client, escapeIdentifier } from 'pg';

/** The name of the function, and of the trigger on each table, that refuse writes to a moved schema. */
export const FENCE_NAME = 'move_fence';

/** What `move-context` records, as the comment of that function, on the copy that it leaves behind. */
export interface Fence {
  /** Host, port and database. Safe to print. */
  readonly movedTo: string;
  /** Of two fenced copies, the one with the higher number has the newer data. */
  readonly generation: number;
}

export async function fenceOf(client: Client, schema: string): Promise<Fence | undefined> {
  // From the catalog, which also a login without access to the schema can read.
  const { rows } = await client.query<{ fence: Fence }>(
    `SELECT obj_description(oid, 'pg_proc')::json AS fence FROM pg_proc
     WHERE pronamespace = to_regnamespace($1) AND proname = $2`,
    [escapeIdentifier(schema), FENCE_NAME],
  );
  return rows[0]?.fence;
}
