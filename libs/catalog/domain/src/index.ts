export * from './products/product';
export * from './products/product-failures';
export * from './products/products';
export * from './products/weight';
export * from './stock/reservation';
export * from './stock/reservations';
export * from './stock/stock';
export * from './stock/stocks';
