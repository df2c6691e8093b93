import {
  ProductChanged,
  ProductCreated,
  ProductDeleted,
  StockRefused,
  StockReserved,
} from '@cleave/catalog/events';
import * as application from '@cleave/ordering/application';
import {
  CancelOrder,
  GetOrder,
  ListOrders,
  PlaceOrder,
  ShipOrder,
} from '@cleave/ordering/application';
import * as events from '@cleave/ordering/events';
import { OrderCancelled, OrderConfirmed, OrderRejected } from '@cleave/ordering/events';
import { newId } from '@cleave/shared/application';
import { aCustomer, testContext } from '@cleave/shared/testing';
import * as infrastructure from '.';

const ordering = testContext('ordering', { events, application, infrastructure });
const shippingAddress = { line1: '1 Main Street', city: 'Springfield', country: 'US' };
const usd = (amount: string) => ({ amount, currency: 'USD' });

async function givenProduct() {
  const product = { productId: newId(), sku: 'TEA', name: 'Tea', price: usd('2.50') };
  await ordering.given(product.productId, ProductCreated.of(product));
  return {
    product,
    order: { lines: [{ productId: product.productId, quantity: 2 }], shippingAddress },
  };
}

async function givenPendingOrder(customer = aCustomer()) {
  const { product, order } = await givenProduct();
  const { id } = (await ordering.when(PlaceOrder, order, customer)).orThrow();
  await ordering.published();
  return { id, product };
}

it('confirms an order once its stock is reserved', async () => {
  const { id } = await givenPendingOrder();

  await ordering.given(id, StockReserved.of({ orderId: id }));

  expect(await ordering.published()).toMatchObject([
    { name: OrderConfirmed.name, data: { orderId: id, total: usd('5.00') } },
  ]);
});

it('rejects an order with the reason when stock is refused', async () => {
  const { id, product } = await givenPendingOrder();

  await ordering.given(id, StockRefused.of({ orderId: id, productIds: [product.productId] }));

  expect(await ordering.published()).toEqual([
    OrderRejected.of({ orderId: id, reason: 'Not enough stock of TEA.' }),
  ]);
  expect(await ordering.when(ShipOrder, { id })).toMatchObject({
    failure: { code: 'wrong-order-status' },
  });
});

it('leaves an order cancelled when its reservation arrives afterwards', async () => {
  const { id } = await givenPendingOrder();

  await ordering.when(CancelOrder, { id, reason: 'Too slow' });
  await ordering.given(id, StockReserved.of({ orderId: id }));

  expect(await ordering.published()).toMatchObject([
    { name: OrderCancelled.name, data: { wasConfirmed: false } },
  ]);
});

it('keeps the price and the name that an order was placed with', async () => {
  const { id, product } = await givenPendingOrder();
  const changed = { ...product, name: 'Dear Tea', price: usd('9.00') };

  await ordering.given(product.productId, ProductChanged.of(changed), ProductDeleted.of(changed));

  expect((await ordering.when(GetOrder, { id })).orThrow().lines).toMatchObject([
    { name: 'Tea', unitPrice: usd('2.50'), total: usd('5.00') },
  ]);
});

it('takes no order for a deleted product', async () => {
  const { product, order } = await givenProduct();

  await ordering.given(product.productId, ProductDeleted.of(product));

  expect(await ordering.when(PlaceOrder, order)).toMatchObject({
    failure: { code: 'unknown-product' },
  });
  expect(await ordering.published()).toEqual([]);
});

it('hides an order from other customers', async () => {
  const [owner, stranger] = [aCustomer(), aCustomer()];
  const { id } = await givenPendingOrder(owner);
  const notFound = { failure: { code: 'order-not-found' } };

  expect(await ordering.when(GetOrder, { id }, stranger)).toMatchObject(notFound);
  expect(await ordering.when(CancelOrder, { id, reason: 'Spite' }, stranger)).toMatchObject(
    notFound,
  );
  expect(await ordering.when(ListOrders, {}, stranger)).toMatchObject({ value: { items: [] } });
  expect(await ordering.when(ListOrders, {}, owner)).toMatchObject({ value: { items: [{ id }] } });
});

it.each([{ customerId: 'someone-else' }, { placedAt: new Date('1997-03-14') }])(
  'lets only a manager give %o',
  async (extra) => {
    const order = { ...(await givenProduct()).order, ...extra };

    expect(await ordering.when(PlaceOrder, order, aCustomer())).toMatchObject({
      failure: { kind: 'forbidden' },
    });
    const { id } = (await ordering.when(PlaceOrder, order)).orThrow();
    expect(await ordering.when(GetOrder, { id })).toMatchObject({ value: extra });
  },
);
