import type { StartTopology } from '../topology';
import { replicas } from './replicas';

/** By the name that `--topology` takes. */
export const TOPOLOGIES: Readonly<Record<string, StartTopology>> = {
  replicas,
};
