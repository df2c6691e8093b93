import { Repository } from '@cleave/shared/domain';
import type { Product } from './product';

export abstract class Products extends Repository<Product> {
  /** Whoever else asks for the SKU waits for this transaction, even if no product has it yet. */
  abstract lockBySku(sku: string): Promise<Product | undefined>;
}
