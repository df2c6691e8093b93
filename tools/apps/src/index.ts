export * from './workspace-apps';
