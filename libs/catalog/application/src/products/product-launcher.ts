import { Product, Products, Stock, Stocks } from '@cleave/catalog/domain';
import type { Created } from '@cleave/shared/application';
import type { Result } from '@cleave/shared/domain';
import { Injectable } from '@nestjs/common';
import { type NewProductFields, productStateOf } from './product-fields';

/** A product never exists without its stock. */
@Injectable()
export class ProductLauncher {
  constructor(
    private readonly products: Products,
    private readonly stocks: Stocks,
  ) {}

  async launch(id: string, fields: NewProductFields<unknown>): Promise<Result<Created>> {
    const product = Product.create(id, productStateOf(fields));
    const saved = await product.andThen((created) => this.products.save(created));
    if (!saved.ok) return saved;
    const stocked = await Stock.open(id, fields.stock).andThen((stock) => this.stocks.save(stock));
    return stocked.map(() => ({ id }));
  }
}
