import { PRODUCT_NOT_FOUND } from '@cleave/catalog/domain';
import { Public } from '@cleave/shared/application';
import { found, type Result } from '@cleave/shared/domain';
import { Query, QueryHandler } from '@nestjs/cqrs';
import { IsUUID } from 'class-validator';
import { type StockView, StockViews } from './stock-views';

@Public()
export class GetStock extends Query<Result<StockView>> {
  @IsUUID() readonly id!: string;
}

@QueryHandler(GetStock)
export class GetStockHandler {
  constructor(private readonly stock: StockViews) {}

  async execute({ id }: GetStock): Promise<Result<StockView>> {
    return found(await this.stock.find(id), PRODUCT_NOT_FOUND);
  }
}
