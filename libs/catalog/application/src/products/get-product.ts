import { PRODUCT_NOT_FOUND } from '@cleave/catalog/domain';
import { Cached, Public } from '@cleave/shared/application';
import { found, type Result } from '@cleave/shared/domain';
import { Query, QueryHandler } from '@nestjs/cqrs';
import { IsUUID } from 'class-validator';
import { type ProductView, ProductViews } from './product-views';

@Public()
@Cached({ seconds: 5, tags: ({ id }: GetProduct) => [id], sameForAllCallers: true })
export class GetProduct extends Query<Result<ProductView>> {
  @IsUUID() readonly id!: string;
}

@QueryHandler(GetProduct)
export class GetProductHandler {
  constructor(private readonly products: ProductViews) {}

  async execute({ id }: GetProduct): Promise<Result<ProductView>> {
    return found(await this.products.find(id), PRODUCT_NOT_FOUND);
  }
}
