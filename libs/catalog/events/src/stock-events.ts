import { defineEvent, shape } from '@cleave/shared/domain';

export const StockAdjusted = defineEvent({
  name: 'catalog.stock-adjusted',
  version: 1,
  description: 'Stock was received or written off. Opening stock counts as received.',
  data: { productId: shape.text, delta: shape.integer, available: shape.integer },
});

export const StockReserved = defineEvent({
  name: 'catalog.stock-reserved',
  version: 1,
  description: 'Every line of an order was reserved.',
  data: { orderId: shape.text },
});

export const StockRefused = defineEvent({
  name: 'catalog.stock-refused',
  version: 1,
  description: 'Nothing was reserved for an order, because these products are short.',
  data: { orderId: shape.text, productIds: shape.list(shape.text) },
});

export const StockReleased = defineEvent({
  name: 'catalog.stock-released',
  version: 1,
  description: 'What was reserved for a cancelled order is available again.',
  data: { orderId: shape.text },
});
