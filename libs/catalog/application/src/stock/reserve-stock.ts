import { Reservation, Reservations, Stocks } from '@cleave/catalog/domain';
import { OrderCancelled, OrderPlaced } from '@cleave/ordering/events';
import { type HandlesBatches, Subscription } from '@cleave/shared/application';
import type { Received, Result } from '@cleave/shared/domain';

type OrderEvent = Received<typeof OrderPlaced | typeof OrderCancelled>;

/** One subscription for both events, so that a cancellation never overtakes its order. */
@Subscription({ name: 'catalog.reserve-stock', on: [OrderPlaced, OrderCancelled] })
export class ReserveStock implements HandlesBatches<OrderEvent> {
  constructor(
    private readonly stocks: Stocks,
    private readonly reservations: Reservations,
  ) {}

  async handleBatch(events: readonly OrderEvent[]): Promise<Result> {
    const productIds = events.flatMap(({ data }) => data.lines.map(({ productId }) => productId));
    const cancelled = events.filter((event) => OrderCancelled.is(event));
    const shelves = await this.stocks.lockAll(productIds);
    const reservations = await this.reservations.lockAll(cancelled.map(({ data }) => data.orderId));

    for (const event of events) {
      const { orderId, lines } = event.data;
      if (OrderPlaced.is(event)) {
        const reservation = Reservation.request(orderId, lines);
        reservation.causedBy(event).fillFrom(shelves);
        reservations.set(orderId, reservation);
      } else {
        reservations.get(orderId)?.causedBy(event).releaseTo(shelves);
      }
    }
    const saved = await this.stocks.saveAll(shelves.values());
    return saved.andThen(() => this.reservations.saveAll(reservations.values()));
  }
}
