export * from './products/product-directory';
export * from './sales/sales-rollups';
export * from './sales/sales-tally';
