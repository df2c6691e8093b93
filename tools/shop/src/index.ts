export * from './built-shop';
export * from './contexts';
export * from './split-shop';
