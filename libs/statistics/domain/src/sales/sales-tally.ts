import type { Money } from '@cleave/shared/domain';
import type { ProductLabel } from '../products/product-directory';

/** Every time zone is a whole number of quarter hours from UTC, so those add up to any local day. */
const LENGTH_MS = { 'quarter-hour': 900_000, day: 86_400_000 } as const;

export type Grain = keyof typeof LENGTH_MS | 'all-time';

export interface Sale {
  readonly placedAt: Date;
  readonly total: Money;
  readonly lines: readonly (ProductLabel & { readonly quantity: number; readonly total: Money })[];
}

export interface PeriodSales {
  readonly grain: Grain;
  readonly startsAt: Date;
  readonly orders: number;
  readonly units: number;
  readonly revenue: Money;
}

export interface ProductSales extends ProductLabel {
  readonly units: number;
  readonly revenue: Money;
}

/** The difference that some sales make, by period and by product. Currencies stay apart. */
export class SalesTally {
  private readonly byPeriod = new Map<string, PeriodSales>();
  private readonly byProduct = new Map<string, ProductSales>();

  get periods(): PeriodSales[] {
    return [...this.byPeriod.values()];
  }

  get products(): ProductSales[] {
    return [...this.byProduct.values()];
  }

  count(sale: Sale): void {
    this.add(sale, 1);
  }

  takeBack(sale: Sale): void {
    this.add(sale, -1);
  }

  private add({ placedAt, total, lines }: Sale, sign: 1 | -1): void {
    const units = sign * lines.reduce((sum, { quantity }) => sum + quantity, 0);
    for (const grain of ['quarter-hour', 'day', 'all-time'] as const) {
      const startsAt = startOf(grain, placedAt);
      const key = `${grain} ${startsAt.getTime()} ${total.currency}`;
      const before = this.byPeriod.get(key);
      this.byPeriod.set(key, {
        grain,
        startsAt,
        orders: (before?.orders ?? 0) + sign,
        units: (before?.units ?? 0) + units,
        revenue: sum(before?.revenue, total.times(sign)),
      });
    }
    for (const { productId, sku, name, quantity, total: revenue } of lines) {
      const key = `${productId} ${revenue.currency}`;
      const before = this.byProduct.get(key);
      this.byProduct.set(key, {
        productId,
        sku,
        name,
        units: (before?.units ?? 0) + sign * quantity,
        revenue: sum(before?.revenue, revenue.times(sign)),
      });
    }
  }
}

function startOf(grain: Grain, instant: Date): Date {
  if (grain === 'all-time') return new Date(0);
  return new Date(Math.floor(instant.getTime() / LENGTH_MS[grain]) * LENGTH_MS[grain]);
}

function sum(before: Money | undefined, addition: Money): Money {
  return before?.plus(addition) ?? addition;
}
