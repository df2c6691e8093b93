export * from './orders/order';
export * from './orders/order-failures';
export * from './orders/order-line';
export * from './orders/order-status';
export * from './orders/orders';
export * from './orders/shipping-address';
export * from './prices/price-list';
