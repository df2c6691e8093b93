import type { SalesTally } from './sales-tally';

/** Running totals, so that reading them does not get slower with the number of orders. */
export abstract class SalesRollups {
  abstract add(tally: SalesTally): Promise<void>;
  abstract clear(): Promise<void>;
}
