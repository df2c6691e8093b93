import { type StockView, StockViews } from '@cleave/catalog/application';
import { Database, Implements, sql } from '@cleave/shared/infrastructure';

@Implements(StockViews)
export class StockReader implements StockViews {
  constructor(private readonly database: Database) {}

  async find(productId: string): Promise<StockView | undefined> {
    const [stock] = await this.database.query<StockView>(sql`
      SELECT available FROM catalog.stock JOIN catalog.products USING (id)
      WHERE id = ${productId} AND deleted_at IS NULL`);
    return stock;
  }
}
