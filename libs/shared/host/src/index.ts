import './lifecycle/load-lightly';

export * from './contexts/application-definition';
export * from './contexts/bounded-context';
export * from './contexts/context-map';
export * from './contexts/self-checks';
export * from './lifecycle/application';
export * from './lifecycle/run-application';
export * from './lifecycle/teardown';
export * from './plugins/plugin';
export * from './plugins/routes-of';
export * from './wiring/servers';
