export * from './migrations/1797724860000-create-statistics';
export * from './products/product-directory.record';
export * from './products/product-directory.store';
export * from './sales/sales.reader';
export * from './sales/sales-rollups.record';
export * from './sales/sales-rollups.store';
