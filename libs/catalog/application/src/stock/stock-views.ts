import { IsInt } from 'class-validator';

export class StockView {
  @IsInt() readonly available!: number;
}

export abstract class StockViews {
  /** `undefined` if the product does not exist or has been deleted. */
  abstract find(productId: string): Promise<StockView | undefined>;
}
