import { defineEvent, shape } from '@cleave/shared/domain';

/** Repeated in each event that needs it, so that a listener need not remember earlier ones. */
const sale = {
  orderId: shape.text,
  customerId: shape.text,
  placedAt: shape.instant,
  lines: shape.list(
    shape.object({
      productId: shape.text,
      sku: shape.text,
      name: shape.text,
      quantity: shape.integer,
      total: shape.money,
    }),
  ),
  total: shape.money,
};

export const OrderPlaced = defineEvent({
  name: 'ordering.order-placed',
  version: 1,
  description: 'A customer placed an order. It is pending until its stock is reserved.',
  data: sale,
});

export const OrderConfirmed = defineEvent({
  name: 'ordering.order-confirmed',
  version: 1,
  description: 'An order has its stock, and counts as a sale.',
  data: sale,
});

export const OrderRejected = defineEvent({
  name: 'ordering.order-rejected',
  version: 1,
  description: 'An order could not get its stock.',
  data: { orderId: shape.text, reason: shape.text },
});

export const OrderCancelled = defineEvent({
  name: 'ordering.order-cancelled',
  version: 1,
  description: 'An order was cancelled before it shipped.',
  data: { ...sale, reason: shape.text, wasConfirmed: shape.boolean },
});

export const OrderShipped = defineEvent({
  name: 'ordering.order-shipped',
  version: 1,
  description: 'An order left the warehouse.',
  data: { orderId: shape.text },
});

export const OrderDelivered = defineEvent({
  name: 'ordering.order-delivered',
  version: 1,
  description: 'An order reached its customer.',
  data: { orderId: shape.text },
});
