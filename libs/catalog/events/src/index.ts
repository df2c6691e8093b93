export * from './product-events';
export * from './stock-events';
