export * from './products/count-products';
export * from './sales/count-sales';
export * from './sales/get-sales';
export * from './sales/get-summary';
export * from './sales/get-top-products';
export * from './sales/sales-views';
