import { StockRefused, StockReleased, StockReserved } from '@cleave/catalog/events';
import { AggregateRoot } from '@cleave/shared/domain';
import type { Stock } from './stock';

export type ReservationStatus = 'requested' | 'held' | 'refused' | 'released';

export interface ReservedLine {
  readonly productId: string;
  readonly quantity: number;
}

export interface ReservationState {
  readonly status: ReservationStatus;
  /** One for each product. */
  readonly lines: readonly ReservedLine[];
}

/** By the id of the product. */
export type Shelves = ReadonlyMap<string, Stock>;

/** An order's claim on stock. It has the order's id. */
export class Reservation extends AggregateRoot<ReservationState> {
  static request(orderId: string, ordered: readonly ReservedLine[]): Reservation {
    const totals = new Map<string, number>();
    for (const { productId, quantity } of ordered) {
      totals.set(productId, (totals.get(productId) ?? 0) + quantity);
    }
    const lines = [...totals].map(([productId, quantity]) => ({ productId, quantity }));
    return new Reservation(orderId, { status: 'requested', lines });
  }

  static restore(orderId: string, state: ReservationState): Reservation {
    return new Reservation(orderId, state);
  }

  /** Takes every line, or none. */
  fillFrom(shelves: Shelves): void {
    const { status, lines } = this.state;
    if (status !== 'requested') return;
    const productIds = lines
      .filter(({ productId, quantity }) => !shelves.get(productId)?.covers(quantity))
      .map(({ productId }) => productId);
    if (productIds.length > 0) {
      this.change({ status: 'refused' });
      this.record(StockRefused.of({ orderId: this.id, productIds }));
      return;
    }
    for (const { productId, quantity } of lines) shelves.get(productId)?.take(quantity);
    this.change({ status: 'held' });
    this.record(StockReserved.of({ orderId: this.id }));
  }

  releaseTo(shelves: Shelves): void {
    const { status, lines } = this.state;
    if (status !== 'held') return;
    for (const { productId, quantity } of lines) shelves.get(productId)?.putBack(quantity);
    this.change({ status: 'released' });
    this.record(StockReleased.of({ orderId: this.id }));
  }
}
