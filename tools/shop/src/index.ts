export * from './built-shop';
export * from './contexts';
