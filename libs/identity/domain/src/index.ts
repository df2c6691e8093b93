export * from './sessions/session';
export * from './sessions/sessions';
export * from './users/roles';
export * from './users/user';
export * from './users/user-failures';
export * from './users/users';
