export * from './context-under-test';
export * from './http';
export * from './races';
export * from './test-application';
export * from './test-database';
export * from './test-signer';
export * from './wait-for';
