import { PRODUCT_NOT_FOUND, Products } from '@cleave/catalog/domain';
import { Authorize } from '@cleave/shared/application';
import { fail, type Result } from '@cleave/shared/domain';
import { CommandHandler } from '@nestjs/cqrs';
import { IsUUID } from 'class-validator';
import { MANAGE_CATALOG } from '../permissions';
import { ProductFields, productStateOf } from './product-fields';

@Authorize(MANAGE_CATALOG)
export class ReplaceProduct extends ProductFields {
  @IsUUID() readonly id!: string;
}

@CommandHandler(ReplaceProduct)
export class ReplaceProductHandler {
  constructor(private readonly products: Products) {}

  async execute(command: ReplaceProduct): Promise<Result> {
    const product = await this.products.find(command.id);
    if (!product) return fail(PRODUCT_NOT_FOUND);
    return product.revise(productStateOf(command)).andThen(() => this.products.save(product));
  }
}
