import type { MigrationInterface, QueryRunner } from 'typeorm';

export class CreateOrdering1797724860000 implements MigrationInterface {
  readonly name: string = 'CreateOrdering1797724860000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE ordering.orders (
        id uuid PRIMARY KEY,
        version integer NOT NULL,
        created_at timestamptz(3) NOT NULL,
        created_by text NOT NULL,
        updated_at timestamptz(3) NOT NULL,
        updated_by text NOT NULL,
        customer_id varchar(255) NOT NULL,
        status text NOT NULL,
        reason text,
        placed_at timestamptz(3) NOT NULL,
        currency text NOT NULL,
        total numeric NOT NULL,
        shipping_address jsonb NOT NULL
      );
      CREATE INDEX orders_by_time ON ordering.orders (placed_at, id);
      CREATE INDEX orders_by_customer ON ordering.orders (customer_id, placed_at, id);
      CREATE INDEX orders_by_status ON ordering.orders (status, placed_at, id);

      CREATE TABLE ordering.order_lines (
        order_id uuid NOT NULL
          CONSTRAINT order_lines_belong_to_order REFERENCES ordering.orders ON DELETE CASCADE,
        position smallint NOT NULL,
        product_id uuid NOT NULL,
        sku text NOT NULL,
        name text NOT NULL,
        quantity integer NOT NULL,
        unit_price numeric NOT NULL,
        total numeric NOT NULL,
        PRIMARY KEY (order_id, position)
      );

      CREATE TABLE ordering.offers (
        product_id uuid PRIMARY KEY,
        sku text NOT NULL,
        name text NOT NULL,
        amount numeric NOT NULL,
        currency text NOT NULL,
        is_withdrawn boolean NOT NULL,
        revision bigint NOT NULL
      )`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE ordering.order_lines, ordering.orders, ordering.offers');
  }
}
