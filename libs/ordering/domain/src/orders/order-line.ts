import { type Money, ValueObject } from '@cleave/shared/domain';

/** A product as it was when it was ordered. Later changes in the catalog do not reach it. */
export class OrderLine extends ValueObject {
  constructor(
    readonly productId: string,
    readonly sku: string,
    readonly name: string,
    readonly unitPrice: Money,
    readonly quantity: number,
  ) {
    super();
  }

  get total(): Money {
    return this.unitPrice.times(this.quantity);
  }
}
