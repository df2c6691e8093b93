import type { Site } from './site';

const TABLES = `(SELECT oid FROM pg_class WHERE relnamespace = (TABLE here))`;

const CONTENTS = `
  SELECT classid, objid, pg_describe_object(classid, objid, 0) AS name FROM pg_depend
  WHERE refclassid = 'pg_namespace'::regclass AND refobjid = (TABLE here)
    AND classid <> 'pg_default_acl'::regclass`;

/** The tables of the policies that the tenancy plugin makes. */
const OF_TENANTS = `
  SELECT polrelid FROM pg_policy WHERE polname IN ('tenant', 'shared')
    AND EXISTS (SELECT FROM pg_proc WHERE pronamespace = (TABLE here) AND proname = 'separate_tenants')`;

/** Whatever is not known to be carried counts as an obstacle, so a new kind of object does too. */
const OBSTACLES = `
  SELECT name FROM (${CONTENTS}) AS object WHERE NOT CASE classid
    WHEN 'pg_class'::regclass THEN
      objid IN (SELECT oid FROM pg_class WHERE relkind IN ('r', 'p', 'v', 'S'))
    WHEN 'pg_type'::regclass THEN objid IN (SELECT oid FROM pg_type WHERE typtype = 'e')
    WHEN 'pg_proc'::regclass THEN objid IN (SELECT oid FROM pg_proc WHERE prokind IN ('f', 'p'))
    ELSE false END
  UNION ALL
  SELECT format('%s of %s', feature, oid::regclass) FROM pg_class, LATERAL (VALUES
    ('partitioning or inheritance', relkind = 'p'
      OR EXISTS (SELECT FROM pg_inherits WHERE oid IN (inhrelid, inhparent))),
    ('row-level security', relrowsecurity AND oid NOT IN (${OF_TENANTS} AND polname = 'tenant')
      OR oid IN (SELECT polrelid FROM pg_policy EXCEPT ALL ${OF_TENANTS})),
    ('a rule', oid IN (SELECT ev_class FROM pg_rewrite WHERE rulename <> '_RETURN')),
    ('a column default', relkind = 'v' AND oid IN (SELECT adrelid FROM pg_attrdef)),
    ('an unvalidated NOT NULL',
      oid IN (SELECT conrelid FROM pg_constraint WHERE contype = 'n' AND NOT convalidated))
  ) AS features (feature, isUsed)
  WHERE relnamespace = (TABLE here) AND relkind IN ('r', 'p', 'v') AND isUsed`;

/** What belongs to the server's administration, and would mean something else on another. */
const LEFT_BEHIND = `
  SELECT format('the rights of %s on %s', coalesce(rolname, 'PUBLIC'), string_agg(DISTINCT name, ', '))
  FROM (
    SELECT oid::regclass::text, relowner, relacl FROM pg_class WHERE relnamespace = (TABLE here)
    UNION ALL
    SELECT attrelid::regclass::text, 0, attacl FROM pg_attribute WHERE attrelid IN ${TABLES}
    UNION ALL
    SELECT oid::regprocedure::text, proowner, proacl FROM pg_proc WHERE pronamespace = (TABLE here)
    UNION ALL
    SELECT 'the schema', nspowner, nspacl FROM pg_namespace WHERE oid = (TABLE here)
    UNION ALL
    SELECT 'new objects', defaclrole, defaclacl FROM pg_default_acl
    WHERE defaclnamespace = (TABLE here)
  ) AS object (name, owner, rights), aclexplode(rights) LEFT JOIN pg_roles ON oid = grantee
  WHERE grantee <> owner GROUP BY rolname
  UNION
  SELECT format('%s, which uses %s', pg_describe_object(classid, objid, 0), refobjid::regclass)
  FROM pg_depend WHERE refclassid = 'pg_class'::regclass AND refobjid IN ${TABLES} AND (
    classid IN ('pg_publication_rel'::regclass, 'pg_statistic_ext'::regclass)
    OR classid = 'pg_rewrite'::regclass
      AND objid IN (SELECT oid FROM pg_rewrite WHERE ev_class NOT IN ${TABLES})
    OR classid = 'pg_constraint'::regclass
      AND objid IN (SELECT oid FROM pg_constraint WHERE connamespace <> (TABLE here)))
  UNION
  SELECT format('the %s of %s', feature, oid::regclass) FROM pg_class, LATERAL (VALUES
    ('tablespace', reltablespace <> 0),
    ('replica identity', relkind = 'r' AND relreplident <> 'd'),
    ('clustering', oid IN (SELECT indrelid FROM pg_index WHERE indisclustered)),
    ('unfinished build', oid IN (SELECT indexrelid FROM pg_index WHERE NOT indisvalid)),
    ('column compression or statistics settings', relkind = 'r' AND oid IN (
      SELECT attrelid FROM pg_attribute
      WHERE attnum > 0 AND (attcompression <> ''
        OR attstattarget >= 0 OR attoptions::text LIKE '%n_distinct%')))
  ) AS features (feature, isUsed)
  WHERE relnamespace = (TABLE here) AND isUsed`;

/** Every object that lives directly in the schema, as PostgreSQL describes it. */
export function contentsOf(site: Site): Promise<string[]> {
  return site.list(`SELECT name FROM (${CONTENTS}) AS object ORDER BY name`);
}

export async function checkIsMovable(site: Site): Promise<void> {
  if ((await site.tables()).length === 0) {
    throw new Error(`${site.address} has no tables in a schema ${site.schema}. Check the name.`);
  }
  const obstacles = await site.list(`${OBSTACLES} ORDER BY 1`);
  if (obstacles.length === 0) return;
  throw new Error(
    [
      `Nothing was moved, because these parts of ${site.schema} cannot be carried:`,
      ...obstacles.map((obstacle) => `  - ${obstacle}`),
      'Drop them for the move and make them again on the target, or move with pg_dump.',
    ].join('\n'),
  );
}

export function leftBehindAt(site: Site): Promise<string[]> {
  return site.list(`${LEFT_BEHIND} ORDER BY 1`);
}
