export { bundleOptions } from './bundle';
