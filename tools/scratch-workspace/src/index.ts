export { RunningCommand } from './running-command';
export { ScratchWorkspace } from './scratch-workspace';
export { until } from './until';
