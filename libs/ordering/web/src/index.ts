export * from './orders.endpoints';
