import type { MigrationInterface, QueryRunner } from 'typeorm';

export class CreateCatalog1797724860000 implements MigrationInterface {
  readonly name: string = 'CreateCatalog1797724860000';

  async up(runner: QueryRunner): Promise<void> {
    // Without fastupdate a search never has to scan a backlog of unindexed rows.
    await runner.query(`
      CREATE TABLE catalog.products (
        id uuid PRIMARY KEY,
        version integer NOT NULL,
        created_at timestamptz(3) NOT NULL,
        created_by text NOT NULL,
        updated_at timestamptz(3) NOT NULL,
        updated_by text NOT NULL,
        deleted_at timestamptz(3),
        sku varchar(64) NOT NULL,
        name varchar(200) NOT NULL,
        description varchar(50000),
        categories text[] NOT NULL,
        price_amount numeric NOT NULL,
        price_currency text NOT NULL,
        type text NOT NULL,
        weight jsonb,
        search_text text NOT NULL,
        search_trigrams integer[] NOT NULL
      );
      CREATE UNIQUE INDEX products_by_sku ON catalog.products (sku) WHERE deleted_at IS NULL;
      CREATE INDEX products_by_name ON catalog.products (name, id) WHERE deleted_at IS NULL;
      CREATE INDEX products_by_price ON catalog.products (price_amount, id)
        WHERE deleted_at IS NULL;
      CREATE INDEX products_by_creation ON catalog.products (created_at, id)
        WHERE deleted_at IS NULL;
      CREATE INDEX products_by_category ON catalog.products USING gin (categories)
        WITH (fastupdate = off) WHERE deleted_at IS NULL;
      CREATE INDEX products_by_trigram ON catalog.products USING gin (search_trigrams)
        WITH (fastupdate = off) WHERE deleted_at IS NULL;

      CREATE TABLE catalog.stock (
        id uuid PRIMARY KEY,
        version integer NOT NULL,
        created_at timestamptz(3) NOT NULL,
        created_by text NOT NULL,
        updated_at timestamptz(3) NOT NULL,
        updated_by text NOT NULL,
        available bigint NOT NULL CONSTRAINT stock_is_not_negative CHECK (available >= 0)
      );

      CREATE TABLE catalog.reservations (
        id uuid PRIMARY KEY,
        version integer NOT NULL,
        created_at timestamptz(3) NOT NULL,
        created_by text NOT NULL,
        updated_at timestamptz(3) NOT NULL,
        updated_by text NOT NULL,
        status text NOT NULL,
        lines jsonb NOT NULL
      )`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE catalog.products, catalog.stock, catalog.reservations');
  }
}
