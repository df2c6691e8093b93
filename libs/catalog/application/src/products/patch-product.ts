import { PRODUCT_NOT_FOUND, Products } from '@cleave/catalog/domain';
import { Authorize, PatchCommand, Patches } from '@cleave/shared/application';
import { fail, type Result } from '@cleave/shared/domain';
import { CommandHandler } from '@nestjs/cqrs';
import { IsUUID } from 'class-validator';
import { MANAGE_CATALOG } from '../permissions';
import { ProductFields, productStateOf } from './product-fields';

@Authorize(MANAGE_CATALOG)
export class PatchProduct extends PatchCommand {
  @IsUUID() readonly id!: string;
}

@CommandHandler(PatchProduct)
export class PatchProductHandler {
  constructor(
    private readonly products: Products,
    private readonly patches: Patches,
  ) {}

  async execute({ id, patch }: PatchProduct): Promise<Result> {
    const product = await this.products.find(id);
    if (!product) return fail(PRODUCT_NOT_FOUND);
    const patched = await this.patches.apply(patch, ProductFields, product.state);
    return patched
      .andThen((fields) => product.revise(productStateOf(fields)))
      .andThen(() => this.products.save(product));
  }
}
