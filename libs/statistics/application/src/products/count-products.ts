import { ProductChanged, ProductCreated, ProductDeleted } from '@cleave/catalog/events';
import { type HandlesBatches, type Projection, Subscription } from '@cleave/shared/application';
import type { Received } from '@cleave/shared/domain';
import { ProductDirectory } from '@cleave/statistics/domain';

type ProductEvent = Received<typeof ProductCreated | typeof ProductChanged | typeof ProductDeleted>;

@Subscription({
  name: 'statistics.count-products',
  on: [ProductCreated, ProductChanged, ProductDeleted],
})
export class CountProducts implements HandlesBatches<ProductEvent>, Projection {
  constructor(private readonly directory: ProductDirectory) {}

  async handleBatch(events: readonly ProductEvent[]): Promise<void> {
    const created = events.filter((event) => ProductCreated.is(event));
    const deleted = events.filter((event) => ProductDeleted.is(event));
    await this.directory.relabel(events.map(({ data }) => data));
    await this.directory.changeCountBy(created.length - deleted.length);
  }

  reset(): Promise<void> {
    return this.directory.clear();
  }
}
