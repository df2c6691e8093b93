import { Order, OrderLine, Orders } from '@cleave/ordering/domain';
import { Money } from '@cleave/shared/domain';
import { AggregateStore, Implements, type OwnColumns } from '@cleave/shared/infrastructure';
import { OrderRecord } from './order.record';

@Implements(Orders)
export class OrderStore extends AggregateStore<Order, OrderRecord> implements Orders {
  protected readonly record = OrderRecord;

  protected toColumns({ id, state, total }: Order): OwnColumns<OrderRecord> {
    return {
      customerId: state.customerId,
      status: state.status,
      reason: state.reason ?? null,
      placedAt: state.placedAt,
      currency: total.currency,
      total: total.amount,
      shippingAddress: state.shippingAddress,
      lines: state.lines.map((line, position) => ({
        orderId: id,
        position,
        productId: line.productId,
        sku: line.sku,
        name: line.name,
        quantity: line.quantity,
        unitPrice: line.unitPrice.amount,
        total: line.total.amount,
      })),
    };
  }

  protected toAggregate(row: OrderRecord): Order {
    const { id, customerId, status, reason, placedAt, currency, shippingAddress } = row;
    const lines = row.lines.map(
      ({ productId, sku, name, unitPrice: amount, quantity }) =>
        new OrderLine(productId, sku, name, Money.of({ amount, currency }), quantity),
    );
    return Order.restore(id, {
      customerId,
      status,
      reason: reason ?? undefined,
      placedAt,
      lines,
      shippingAddress,
    });
  }
}
