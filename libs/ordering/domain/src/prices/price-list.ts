import type { Money } from '@cleave/shared/domain';

/** A product as it is on sale now. */
export interface Offer {
  readonly productId: string;
  readonly sku: string;
  readonly name: string;
  readonly price: Money;
}

export interface OfferChange extends Offer {
  readonly isWithdrawn: boolean;
  /** Rises with each change, across all products. */
  readonly revision: number;
}

/** Ordering's own copy of what the catalog sells. */
export abstract class PriceList {
  /** By the id of the product. Unknown and withdrawn products are missing. */
  abstract offersFor(productIds: readonly string[]): Promise<Map<string, Offer>>;

  /** A change never replaces one with a higher revision. */
  abstract apply(changes: readonly OfferChange[]): Promise<void>;
}
