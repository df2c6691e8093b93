import type { Answer } from '@cleave/client';
import { api } from '../api/api';

// Declared here and not taken from the generated types, so that the console compiles without them.

export interface Money {
  readonly amount: string;
  readonly currency: string;
}

interface Totals {
  readonly orders: number;
  readonly units: number;
  readonly revenue: readonly Money[];
}

export interface Summary extends Totals {
  readonly products: number;
}

export interface PeriodSales extends Totals {
  /** `1997-03-14` or `1997-03`. */
  readonly period: string;
}

export interface ProductSales {
  readonly productId: string;
  readonly sku: string;
  readonly name: string;
  readonly units: number;
  readonly revenue: Money;
}

export type Interval = 'day' | 'month';

interface Statistics {
  summary: Summary;
  sales: { items: PeriodSales[] };
  'top-products': { items: ProductSales[] };
}

export function getStatistics<Name extends keyof Statistics>(
  name: Name,
  query: object,
  signal: AbortSignal,
): Promise<Answer<Statistics[Name]>> {
  return api.request({ method: 'GET', path: `/api/v1/statistics/${name}` }, query, { signal });
}
