import {
  CancelOrder,
  DeliverOrder,
  GetOrder,
  ListOrders,
  OrderView,
  PlaceOrder,
  ShipOrder,
} from '@cleave/ordering/application';
import { type Endpoint, get, pageOf, post } from '@cleave/shared/web';

export const orderEndpoints: Endpoint[] = [
  post('orders', PlaceOrder, { summary: 'Place an order', creates: 'orders/:id', etag: true }),
  get('orders', ListOrders, { summary: 'List the orders you may see', returns: pageOf(OrderView) }),
  get('orders/:id', GetOrder, { summary: 'Get an order', returns: OrderView, etag: true }),
  post('orders/:id/cancel', CancelOrder, {
    summary: 'Cancel an order that has not shipped',
    etag: true,
  }),
  post('orders/:id/ship', ShipOrder, { summary: 'Mark a confirmed order as shipped', etag: true }),
  post('orders/:id/deliver', DeliverOrder, {
    summary: 'Mark a shipped order as delivered',
    etag: true,
  }),
];
