import type { MigrationInterface, QueryRunner } from 'typeorm';

export class CreateStatistics1797724860000 implements MigrationInterface {
  readonly name: string = 'CreateStatistics1797724860000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE statistics.period_sales (
        grain text NOT NULL,
        starts_at timestamptz(3) NOT NULL,
        currency text NOT NULL,
        orders bigint NOT NULL,
        units bigint NOT NULL,
        amount numeric NOT NULL,
        PRIMARY KEY (grain, starts_at, currency)
      );

      CREATE TABLE statistics.product_sales (
        product_id uuid NOT NULL,
        currency text NOT NULL,
        sku text NOT NULL,
        name text NOT NULL,
        units bigint NOT NULL,
        amount numeric NOT NULL,
        PRIMARY KEY (product_id, currency)
      );
      CREATE INDEX product_sales_by_revenue ON statistics.product_sales (currency, amount);

      CREATE TABLE statistics.product_labels (
        product_id uuid PRIMARY KEY,
        sku text NOT NULL,
        name text NOT NULL
      );

      CREATE TABLE statistics.counters (name text PRIMARY KEY, value bigint NOT NULL)`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DROP TABLE statistics.period_sales, statistics.product_sales, statistics.product_labels,
        statistics.counters`);
  }
}
