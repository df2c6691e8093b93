import { ProductChanged, ProductCreated, ProductDeleted } from '@cleave/catalog/events';
import { PriceList } from '@cleave/ordering/domain';
import { type HandlesBatches, type Projection, Subscription } from '@cleave/shared/application';
import { Money, type Received } from '@cleave/shared/domain';

type ProductEvent = Received<typeof ProductCreated | typeof ProductChanged | typeof ProductDeleted>;

@Subscription({
  name: 'ordering.copy-prices',
  on: [ProductCreated, ProductChanged, ProductDeleted],
})
export class CopyPrices implements HandlesBatches<ProductEvent>, Projection {
  constructor(private readonly prices: PriceList) {}

  handleBatch(events: readonly ProductEvent[]): Promise<void> {
    return this.prices.apply(
      events.map((event) => ({
        ...event.data,
        price: Money.of(event.data.price),
        isWithdrawn: ProductDeleted.is(event),
        revision: event.position,
      })),
    );
  }

  /**
   * Nothing is cleared, because orders keep coming during a rebuild. Revisions keep the old prices
   * out, and each product's newest event then overwrites its row.
   */
  reset(): Promise<void> {
    return Promise.resolve();
  }
}
