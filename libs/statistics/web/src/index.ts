export * from './sales.endpoints';
