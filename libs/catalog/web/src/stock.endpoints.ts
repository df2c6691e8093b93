import { AdjustStock, GetStock, StockView } from '@cleave/catalog/application';
import { type Endpoint, get, post } from '@cleave/shared/web';

export const stockEndpoints: Endpoint[] = [
  get('products/:id/stock', GetStock, { summary: 'Get a product’s stock', returns: StockView }),
  post('products/:id/stock-adjustments', AdjustStock, {
    summary: 'Receive or write off stock',
    returns: StockView,
  }),
];
