export * from './migrations/1797724860000-create-ordering';
export * from './orders/order.reader';
export * from './orders/order.record';
export * from './orders/order.store';
export * from './prices/offer.record';
export * from './prices/price-list.store';
