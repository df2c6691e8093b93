import { StockAdjusted } from '@cleave/catalog/events';
import { AggregateRoot, brokenRule, fail, ok, type Result } from '@cleave/shared/domain';

export const STOCK_LIMITS = { available: 1_000_000_000_000 } as const;

export interface StockState {
  readonly available: number;
}

/** How many of a product can be sold. It has the product's id, and a version of its own. */
export class Stock extends AggregateRoot<StockState> {
  static open(productId: string, available: number): Result<Stock> {
    const stock = new Stock(productId, { available: 0 });
    return stock.adjust(available).map(() => stock);
  }

  static restore(productId: string, state: StockState): Stock {
    return new Stock(productId, state);
  }

  adjust(delta: number): Result {
    const available = this.state.available + delta;
    if (available < 0) {
      return fail(brokenRule('insufficient-stock', `Only ${this.state.available} are in stock.`));
    }
    if (delta > 0 && available > STOCK_LIMITS.available) {
      return fail(brokenRule('too-much-stock', `Stock cannot exceed ${STOCK_LIMITS.available}.`));
    }
    this.change({ available });
    if (delta !== 0) this.record(StockAdjusted.of({ productId: this.id, delta, available }));
    return ok();
  }

  covers(quantity: number): boolean {
    return quantity <= this.state.available;
  }

  /** For a reservation, which has made sure that the stock covers it. */
  take(quantity: number): void {
    if (!this.covers(quantity)) throw new Error(`The stock of ${this.id} would become negative.`);
    this.change({ available: this.state.available - quantity });
  }

  putBack(quantity: number): void {
    this.change({ available: this.state.available + quantity });
  }
}
