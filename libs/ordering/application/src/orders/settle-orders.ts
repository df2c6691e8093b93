import { StockRefused, StockReserved } from '@cleave/catalog/events';
import { type Order, Orders } from '@cleave/ordering/domain';
import { type HandlesBatches, Subscription } from '@cleave/shared/application';
import type { Received, Result } from '@cleave/shared/domain';

type StockAnswer = Received<typeof StockReserved | typeof StockRefused>;

/** Confirms or rejects each order, as the catalog answers. */
@Subscription({ name: 'ordering.settle-orders', on: [StockReserved, StockRefused] })
export class SettleOrders implements HandlesBatches<StockAnswer> {
  constructor(private readonly orders: Orders) {}

  async handleBatch(answers: readonly StockAnswer[]): Promise<Result> {
    const orders = await this.orders.lockAll(answers.map(({ data }) => data.orderId));
    const settled: Order[] = [];
    for (const answer of answers) {
      const order = orders.get(answer.data.orderId)?.causedBy(answer);
      // It was cancelled in the meantime. The catalog hears of that, and releases the stock.
      if (!order?.isPending) continue;
      const result = StockRefused.is(answer)
        ? order.rejectForLackOf(answer.data.productIds)
        : order.confirm();
      if (!result.ok) return result;
      settled.push(order);
    }
    return this.orders.saveAll(settled);
  }
}
