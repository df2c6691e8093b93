export * from './workspace-contexts';
