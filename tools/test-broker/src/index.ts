export * from './test-broker';
