import { PRODUCT_NOT_FOUND, Products, STOCK_LIMITS, Stocks } from '@cleave/catalog/domain';
import { Authorize, IsIntBetween } from '@cleave/shared/application';
import { fail, type Result } from '@cleave/shared/domain';
import { Command, CommandHandler } from '@nestjs/cqrs';
import { IsUUID } from 'class-validator';
import { MANAGE_CATALOG } from '../permissions';
import type { StockView } from './stock-views';

@Authorize(MANAGE_CATALOG)
export class AdjustStock extends Command<Result<StockView>> {
  @IsUUID() readonly id!: string;
  @IsIntBetween(-STOCK_LIMITS.available, STOCK_LIMITS.available) readonly delta!: number;
}

@CommandHandler(AdjustStock)
export class AdjustStockHandler {
  constructor(
    private readonly products: Products,
    private readonly stocks: Stocks,
  ) {}

  async execute({ id, delta }: AdjustStock): Promise<Result<StockView>> {
    const stock = (await this.products.find(id)) && (await this.stocks.lockAll([id])).get(id);
    if (!stock) return fail(PRODUCT_NOT_FOUND);
    const saved = await stock.adjust(delta).andThen(() => this.stocks.save(stock));
    return saved.map(() => stock.state);
  }
}
