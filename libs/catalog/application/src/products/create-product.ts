import { Authorize, type Created, Ids } from '@cleave/shared/application';
import type { Result } from '@cleave/shared/domain';
import { CommandHandler } from '@nestjs/cqrs';
import { MANAGE_CATALOG } from '../permissions';
import { NewProductFields } from './product-fields';
import { ProductLauncher } from './product-launcher';

@Authorize(MANAGE_CATALOG)
export class CreateProduct extends NewProductFields<Created> {}

@CommandHandler(CreateProduct)
export class CreateProductHandler {
  constructor(
    private readonly launcher: ProductLauncher,
    private readonly ids: Ids,
  ) {}

  execute(command: CreateProduct): Promise<Result<Created>> {
    return this.launcher.launch(this.ids.next(), command);
  }
}
