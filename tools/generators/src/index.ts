export * from './names/name';
export * from './workspace/workspace';
