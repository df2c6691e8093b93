import { build, SampleData, sampleId } from '@cleave/shared/application';
import { ok, type Result } from '@cleave/shared/domain';
import { Command, CommandHandler } from '@nestjs/cqrs';
import { CreateProduct } from '../products/create-product';
import { ProductLauncher } from '../products/product-launcher';

const SAMPLES = [
  ['TEA-SMOKE', 'Smoked Pine Black Tea', 'Tea', '9.50', 'Dried over pinewood. 100 g.'],
  ['TEA-CLOUD', 'High Cloud Oolong', 'Tea', '14.00', 'Rolled leaves, good for five infusions.'],
  ['TEA-MINT', 'Thé à la Menthe', 'Tea', '6.75', 'Gunpowder green with whole mint leaves.'],
  ['TEA-NIGHT', 'Night Shift Rooibos', 'Tea', '5.20', 'No caffeine, a little vanilla.'],
  ['POT-IRON', 'Cast Iron Teapot', 'Teaware', '48.00', 'Enamelled inside. 800 ml.'],
  ['CUP-ASH', 'Ash Glaze Cup', 'Teaware', '12.50', 'Stoneware; no two are alike.'],
  ['KET-GOOSE', 'Gooseneck Kettle', 'Teaware', '64.90', 'Holds any temperature from 60 °C.'],
  ['TIN-TRIO', 'Three Storage Tins', 'Storage', '18.00', 'Double lids keep light and air out.'],
] as const;

@SampleData()
export class LoadSampleProducts extends Command<Result> {}

@CommandHandler(LoadSampleProducts)
export class LoadSampleProductsHandler {
  constructor(private readonly launcher: ProductLauncher) {}

  async execute(): Promise<Result> {
    for (const [index, [sku, name, category, amount, description]] of SAMPLES.entries()) {
      const price = { amount, currency: 'USD' };
      const fields = { sku, name, description, categories: [category], price, stock: 250 };
      const launched = await this.launcher.launch(sampleId(index), build(CreateProduct, fields));
      if (!launched.ok) return launched;
    }
    return ok();
  }
}
