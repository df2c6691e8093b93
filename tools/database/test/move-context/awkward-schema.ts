/** Every kind of object that a move carries, with names and values that need quoting. */
export const AWKWARD_SCHEMA = String.raw`
  CREATE SCHEMA "order";
  SET search_path = "order";
  CREATE TYPE mood AS ENUM ('glad', 'it''s fine');
  ALTER TYPE mood ADD VALUE 'sad' BEFORE 'glad';
  CREATE SEQUENCE tickets AS integer START 100 INCREMENT 5 CYCLE;
  CREATE SEQUENCE unused;
  CREATE FUNCTION shout(text) RETURNS text IMMUTABLE LANGUAGE sql AS 'SELECT upper($1) -- loud';

  CREATE TABLE "Odd ""name""" (
    id bigint GENERATED ALWAYS AS IDENTITY (START 10) PRIMARY KEY WITH (fillfactor = 80),
    gone text,
    stored text COLLATE "C" NOT NULL DEFAULT 'a''b' CHECK (stored <> 'no'),
    loud text GENERATED ALWAYS AS (shout(stored)) STORED,
    ticket integer DEFAULT nextval('tickets') UNIQUE,
    moods mood[], raw json, parsed jsonb, bytes bytea, ratio float8, amount numeric(30, 10),
    at timestamptz(3), span interval, during int4range,
    EXCLUDE USING gist (during WITH &&)
  ) WITH (fillfactor = 70);
  ALTER TABLE "Odd ""name""" DROP COLUMN gone, ALTER bytes SET STORAGE EXTERNAL;
  CREATE INDEX by_shout ON "Odd ""name""" (shout(stored) DESC) INCLUDE (ticket) WHERE ratio > 0;

  CREATE TABLE lines (
    id serial PRIMARY KEY,
    parent bigint REFERENCES "Odd ""name""" ON DELETE CASCADE DEFERRABLE,
    quantity integer
  );
  CREATE UNLOGGED TABLE audit (line integer);
  CREATE FUNCTION note() RETURNS trigger LANGUAGE plpgsql AS
    $$ BEGIN INSERT INTO "order".audit VALUES (NEW.id); RETURN NEW; END $$;
  CREATE TRIGGER noted AFTER INSERT ON lines FOR EACH ROW EXECUTE FUNCTION note();
  CREATE TRIGGER off AFTER INSERT ON lines FOR EACH ROW EXECUTE FUNCTION note();
  ALTER TABLE lines DISABLE TRIGGER off;

  CREATE VIEW early AS SELECT 1 AS total;
  CREATE VIEW large WITH (security_barrier) AS SELECT id, quantity FROM lines GROUP BY id;
  CREATE OR REPLACE VIEW early AS SELECT sum(quantity)::integer AS total FROM large;
  CREATE FUNCTION all_large() RETURNS SETOF large LANGUAGE sql AS 'TABLE "order".large';
  COMMENT ON SCHEMA "order" IS 'The schema';
  COMMENT ON TABLE lines IS 'It''s \ lines';
  COMMENT ON COLUMN lines.quantity IS 'How many';
  COMMENT ON CONSTRAINT lines_pkey ON lines IS 'The key';
  COMMENT ON TRIGGER noted ON lines IS 'Audits';
  COMMENT ON FUNCTION shout IS 'Shouts';

  INSERT INTO "Odd ""name""" (stored, moods, raw, parsed, bytes, ratio, amount, at, span, during)
  VALUES
    (E'tab\t line\n\\.\n \\N 🧀', '{glad,NULL}', '{"b": 1,  "a": "\u0000"}', '{"é": [1.10]}',
     '\x00ff', 0.1::float8 + 0.2, 12345678901234567890.0123456789, '1997-03-04 23:30:00.123+09',
     '-1 year 2 days -00:00:01', '[1,5)'),
    ('', NULL, NULL, NULL, '', 'NaN', NULL, 'infinity', NULL, NULL);
  INSERT INTO lines (parent, quantity) VALUES (10, 2), (11, -3);
  ALTER TABLE lines ADD CONSTRAINT positive CHECK (quantity > 0) NOT VALID`;

/** Describes the schema by other means than the move's own, alike on every version. */
export const DESCRIPTION = `
  SET search_path = ''; SET TimeZone = 'UTC'; SET DateStyle = 'ISO, YMD';
  SET IntervalStyle = postgres; SET extra_float_digits = 3;
  SELECT line FROM (
    SELECT concat_ws(' ', table_name, column_name, udt_name, is_nullable, column_default,
      collation_name, numeric_precision, datetime_precision, identity_generation, identity_start,
      generation_expression) FROM information_schema.columns WHERE table_schema = 'order'
    UNION ALL SELECT indexdef FROM pg_indexes WHERE schemaname = 'order'
    UNION ALL SELECT concat_ws(' ', sequencename, data_type, increment_by, cycle, last_value)
      FROM pg_sequences WHERE schemaname = 'order'
    UNION ALL SELECT concat_ws(' ', relname, relkind, relpersistence, reloptions)
      FROM pg_class WHERE relnamespace = '"order"'::regnamespace
    UNION ALL SELECT concat_ws(' ', conname, convalidated, condeferrable, confdeltype)
      FROM pg_constraint WHERE connamespace = '"order"'::regnamespace AND contype <> 'n'
    UNION ALL SELECT concat_ws(' ', tgname, tgenabled) FROM pg_trigger
      WHERE tgrelid = '"order".lines'::regclass AND NOT tgisinternal AND tgname <> 'move_fence'
    UNION ALL SELECT DISTINCT description FROM pg_description
      WHERE objoid >= 16384 AND description NOT LIKE '{%'
    UNION ALL SELECT enum_range(NULL::"order".mood)::text
    UNION ALL SELECT pg_get_serial_sequence('"order".lines', 'id')
    UNION ALL SELECT odd::text FROM "order"."Odd ""name""" AS odd
    UNION ALL SELECT lines::text FROM "order".lines
    UNION ALL SELECT 'audit ' || line FROM "order".audit
    UNION ALL SELECT 'total ' || total FROM "order".early
    UNION ALL SELECT 'large ' || count(*) FROM "order".all_large()
  ) AS described (line) ORDER BY line COLLATE "C"`;
