import { brokenRule, conflict, type Failure, notFound } from '@cleave/shared/domain';
import type { OrderStatus } from './order-status';

export const ORDER_NOT_FOUND: Failure = notFound('order-not-found', 'There is no such order.');

export const MIXED_CURRENCIES: Failure = brokenRule(
  'mixed-currencies',
  'All products in an order must be priced in one currency.',
);

export function unknownProduct(productId: string): Failure {
  return brokenRule('unknown-product', `The product ${productId} is not on sale.`);
}

export function wrongStatus(from: OrderStatus, to: OrderStatus): Failure {
  return conflict('wrong-order-status', `An order that is ${from} cannot be ${to}.`);
}
