import { type Endpoint, get } from '@cleave/shared/web';
import {
  GetSales,
  GetSummary,
  GetTopProducts,
  SalesView,
  SummaryView,
  TopProductsView,
} from '@cleave/statistics/application';

export const salesEndpoints: Endpoint[] = [
  get('summary', GetSummary, { summary: 'Get the totals of all time', returns: SummaryView }),
  get('sales', GetSales, { summary: 'Get sales by day or month', returns: SalesView }),
  get('top-products', GetTopProducts, {
    summary: 'Get the products with the most revenue',
    returns: TopProductsView,
  }),
];
