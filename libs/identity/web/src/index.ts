export * from './sessions.endpoints';
export * from './users.endpoints';
