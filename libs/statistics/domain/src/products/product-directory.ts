export interface ProductLabel {
  readonly productId: string;
  readonly sku: string;
  readonly name: string;
}

/** What products are called now, and how many are on sale. */
export abstract class ProductDirectory {
  /** Of several labels for one product, the last counts. */
  abstract relabel(labels: readonly ProductLabel[]): Promise<void>;
  abstract changeCountBy(difference: number): Promise<void>;
  abstract clear(): Promise<void>;
}
