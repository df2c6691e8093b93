import { FENCE_NAME } from '@cleave/shared/infrastructure/internal';

// Queries on the catalogs whose every row is a statement that recreates a part of the schema.

const RELATIONS = `(SELECT oid FROM pg_class WHERE relnamespace = (TABLE here))`;
const OPTIONS = `' WITH (' || array_to_string(reloptions, ', ') || ')'`;
const IS_UNLOGGED = `CASE relpersistence WHEN 'u' THEN 'UNLOGGED ' END`;
const SEQUENCE_OPTIONS = `format('START %s INCREMENT %s MINVALUE %s MAXVALUE %s CACHE %s %s',
  seqstart, seqincrement, seqmin, seqmax, seqcache, CASE WHEN seqcycle THEN 'CYCLE' END)`;
/** A sequence belongs to a column as its identity (`i`), or as its serial default (`a`). */
const SEQUENCE_OWNERS = `(
  SELECT objid AS seqrelid, refobjid, refobjsubid, deptype FROM pg_depend
  WHERE classid = 'pg_class'::regclass AND refclassid = 'pg_class'::regclass
) AS owners`;

const ENUMS = `
  SELECT format('CREATE TYPE %s AS ENUM (%s)', oid::regtype, (
    SELECT string_agg(quote_literal(enumlabel), ', ' ORDER BY enumsortorder)
    FROM pg_enum WHERE enumtypid = pg_type.oid))
  FROM pg_type WHERE typnamespace = (TABLE here) AND typtype = 'e' ORDER BY oid`;

const SEQUENCES = `
  SELECT format('CREATE %sSEQUENCE %s AS %s %s',
    ${IS_UNLOGGED}, oid::regclass, seqtypid::regtype, ${SEQUENCE_OPTIONS})
  FROM pg_sequence JOIN pg_class ON oid = seqrelid
  WHERE relnamespace = (TABLE here)
    AND seqrelid NOT IN (SELECT seqrelid FROM ${SEQUENCE_OWNERS} WHERE deptype = 'i')
  ORDER BY oid`;

const FUNCTIONS = `
  SELECT pg_get_functiondef(oid) FROM pg_proc
  WHERE pronamespace = (TABLE here) AND proname <> '${FENCE_NAME}' ORDER BY oid`;

const COLUMNS = `
  SELECT string_agg(concat_ws(' ',
    quote_ident(attname),
    format_type(atttypid, atttypmod),
    CASE WHEN attcollation <> typcollation THEN 'COLLATE ' || attcollation::regcollation END,
    (SELECT 'CONSTRAINT ' || quote_ident(conname) FROM pg_constraint
     WHERE conrelid = attrelid AND contype = 'n' AND conkey = ARRAY[attnum]),
    CASE WHEN attnotnull THEN 'NOT NULL' END,
    (SELECT format(CASE attgenerated
       WHEN 's' THEN 'GENERATED ALWAYS AS (%s) STORED'
       WHEN 'v' THEN 'GENERATED ALWAYS AS (%s) VIRTUAL'
       ELSE 'DEFAULT %s' END, pg_get_expr(adbin, adrelid))
     FROM pg_attrdef WHERE adrelid = attrelid AND adnum = attnum),
    (SELECT format('GENERATED %s AS IDENTITY (SEQUENCE NAME %s %s)',
       CASE attidentity WHEN 'a' THEN 'ALWAYS' ELSE 'BY DEFAULT' END,
       seqrelid::regclass, ${SEQUENCE_OPTIONS})
     FROM pg_sequence JOIN ${SEQUENCE_OWNERS} USING (seqrelid)
     WHERE refobjid = attrelid AND refobjsubid = attnum AND deptype = 'i')
  ), ', ' ORDER BY attnum)
  FROM pg_attribute JOIN pg_type ON pg_type.oid = atttypid
  WHERE attrelid = pg_class.oid AND attnum > 0 AND NOT attisdropped`;

const TABLES = `
  SELECT format('CREATE %sTABLE %s (%s)%s', ${IS_UNLOGGED}, oid::regclass, (${COLUMNS}), ${OPTIONS})
  FROM pg_class WHERE relnamespace = (TABLE here) AND relkind = 'r' ORDER BY oid`;

const STORAGE = `
  SELECT format('ALTER TABLE %s ALTER %I SET STORAGE %s', attrelid::regclass, attname, CASE attstorage
    WHEN 'p' THEN 'PLAIN' WHEN 'm' THEN 'MAIN' WHEN 'e' THEN 'EXTERNAL' ELSE 'EXTENDED' END)
  FROM pg_attribute JOIN pg_type ON pg_type.oid = atttypid JOIN pg_class ON pg_class.oid = attrelid
  WHERE relnamespace = (TABLE here) AND relkind = 'r' AND attnum > 0 AND attstorage <> typstorage
  ORDER BY attrelid, attnum`;

const SERIAL_COLUMNS = `
  SELECT format('ALTER SEQUENCE %s OWNED BY %s.%I', seqrelid::regclass, attrelid::regclass, attname)
  FROM pg_sequence JOIN ${SEQUENCE_OWNERS} USING (seqrelid)
  JOIN pg_attribute ON attrelid = refobjid AND attnum = refobjsubid
  WHERE seqrelid IN ${RELATIONS} AND deptype = 'a' ORDER BY seqrelid`;

const INDEXES = `
  SELECT pg_get_indexdef(indexrelid) FROM pg_index
  WHERE indrelid IN ${RELATIONS} AND indisvalid
    AND indexrelid NOT IN (SELECT conindid FROM pg_constraint WHERE contype IN ('p', 'u', 'x'))
  ORDER BY indexrelid`;

// NOT NULL (`n`) comes with its column, and a constraint trigger (`t`) with the triggers.
const CONSTRAINTS = `
  SELECT format('ALTER TABLE %s ADD CONSTRAINT %I %s',
    conrelid::regclass, conname, pg_get_constraintdef(oid))
  FROM pg_constraint WHERE conrelid IN ${RELATIONS} AND contype NOT IN ('n', 't')
  ORDER BY contype = 'f', oid`;

const KEY_OPTIONS = `
  SELECT format('ALTER INDEX %s SET (%s)', oid::regclass, array_to_string(reloptions, ', '))
  FROM pg_class WHERE relnamespace = (TABLE here) AND reloptions IS NOT NULL
    AND oid IN (SELECT conindid FROM pg_constraint WHERE contype IN ('p', 'u'))`;

const VIEWS = `
  SELECT format('CREATE VIEW %s%s AS %s', oid::regclass, ${OPTIONS}, pg_get_viewdef(oid))
  FROM pg_class WHERE relnamespace = (TABLE here) AND relkind = 'v' ORDER BY oid`;

const TRIGGERS = `
  SELECT concat(pg_get_triggerdef(oid), CASE WHEN tgenabled <> 'O' THEN
    format('; ALTER TABLE %s %s TRIGGER %I', tgrelid::regclass, CASE tgenabled
      WHEN 'D' THEN 'DISABLE' WHEN 'A' THEN 'ENABLE ALWAYS' ELSE 'ENABLE REPLICA' END, tgname) END)
  FROM pg_trigger WHERE tgrelid IN ${RELATIONS} AND NOT tgisinternal AND tgname <> '${FENCE_NAME}'
  ORDER BY oid`;

// Only those of tenants get this far. They hold for every command and every role.
const POLICIES = `
  SELECT format('CREATE POLICY %I ON %s USING (%s)', polname, polrelid::regclass,
    pg_get_expr(polqual, polrelid)) || coalesce(' WITH CHECK (' || pg_get_expr(polwithcheck, polrelid) || ')', '')
  FROM pg_policy WHERE polrelid IN ${RELATIONS}
  UNION ALL
  SELECT format('ALTER TABLE %s ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY', oid::regclass)
  FROM pg_class WHERE relnamespace = (TABLE here) AND relrowsecurity`;

const COMMENTS = `
  SELECT format('COMMENT ON %s %s IS %L',
    CASE WHEN objsubid > 0 THEN 'column' ELSE replace(type, 'table constraint', 'constraint') END,
    identity, description)
  FROM pg_description, pg_identify_object(classoid, objoid, objsubid)
  WHERE CASE classoid
    WHEN 'pg_namespace'::regclass THEN objoid = (TABLE here)
    WHEN 'pg_trigger'::regclass THEN
      objoid IN (SELECT oid FROM pg_trigger WHERE tgrelid IN ${RELATIONS})
    ELSE to_regnamespace(schema) = (TABLE here) AND name IS DISTINCT FROM '${FENCE_NAME}'
      AND identity NOT LIKE '%.${FENCE_NAME}()' END
  ORDER BY 1`;

/** What the rows need in order to be stored. */
export const BEFORE_ROWS: readonly string[] = [
  ENUMS,
  SEQUENCES,
  FUNCTIONS,
  TABLES,
  STORAGE,
  SERIAL_COLUMNS,
];

/** Indexes are built faster over all rows at once, and triggers must not see the rows arrive. */
export const AFTER_ROWS: readonly string[] = [
  INDEXES,
  CONSTRAINTS,
  KEY_OPTIONS,
  VIEWS,
  TRIGGERS,
  POLICIES,
  COMMENTS,
];
