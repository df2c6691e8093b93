export * from './test-browser';
