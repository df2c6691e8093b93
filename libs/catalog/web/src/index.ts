export * from './products.endpoints';
export * from './stock.endpoints';
