import { Products } from '@cleave/catalog/domain';
import { Authorize, type Created, Ids } from '@cleave/shared/application';
import type { Result } from '@cleave/shared/domain';
import { CommandHandler } from '@nestjs/cqrs';
import { MANAGE_CATALOG } from '../permissions';
import { NewProductFields, productStateOf } from './product-fields';
import { ProductLauncher } from './product-launcher';

@Authorize(MANAGE_CATALOG)
export class UpsertProduct extends NewProductFields<Created> {}

@CommandHandler(UpsertProduct)
export class UpsertProductHandler {
  constructor(
    private readonly products: Products,
    private readonly launcher: ProductLauncher,
    private readonly ids: Ids,
  ) {}

  async execute(command: UpsertProduct): Promise<Result<Created>> {
    const product = await this.products.lockBySku(command.sku);
    if (!product) return this.launcher.launch(this.ids.next(), command);
    const revised = product.revise(productStateOf(command));
    return (await revised.andThen(() => this.products.save(product))).map(() => ({
      id: product.id,
    }));
  }
}
