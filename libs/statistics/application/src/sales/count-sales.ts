import { OrderCancelled, OrderConfirmed } from '@cleave/ordering/events';
import { type HandlesBatches, type Projection, Subscription } from '@cleave/shared/application';
import { Money, type Received } from '@cleave/shared/domain';
import { type Sale, SalesRollups, SalesTally } from '@cleave/statistics/domain';

type OrderEvent = Received<typeof OrderConfirmed | typeof OrderCancelled>;

@Subscription({ name: 'statistics.count-sales', on: [OrderConfirmed, OrderCancelled] })
export class CountSales implements HandlesBatches<OrderEvent>, Projection {
  constructor(private readonly rollups: SalesRollups) {}

  handleBatch(events: readonly OrderEvent[]): Promise<void> {
    const tally = new SalesTally();
    for (const event of events) {
      if (!OrderCancelled.is(event)) tally.count(saleOf(event));
      else if (event.data.wasConfirmed) tally.takeBack(saleOf(event));
    }
    return this.rollups.add(tally);
  }

  reset(): Promise<void> {
    return this.rollups.clear();
  }
}

function saleOf({ data: { placedAt, total, lines } }: OrderEvent): Sale {
  return {
    placedAt: new Date(placedAt),
    total: Money.of(total),
    lines: lines.map((line) => ({ ...line, total: Money.of(line.total) })),
  };
}
