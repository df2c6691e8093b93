import { randomUUID } from 'node:crypto';
import { statusCounts, tally, times } from '@cleave/shared/testing';
import { type Shop } from './shop';

export function describeRaces(shop: Shop) {
  const outcomesOf = async (orders: Awaited<ReturnType<Shop['order']>>[]) => {
    await shop.idle();
    return tally(
      (await Promise.all(orders.map((it) => shop.settled(it)))).map(({ status }) => status),
    );
  };

  describe('twenty requests at once', () => {
    it('with one If-Match make one edit', async () => {
      const path = `catalog/products/${await shop.product()}`;
      const headers = { 'if-match': (await shop.anonymous.get(path)).headers.get('etag')! };

      const edits = await times(20, (index) =>
        shop.admin.send('PATCH', path, { body: { name: `Tea ${index}` }, headers }),
      );

      expect(statusCounts(edits)).toEqual({ 204: 1, 412: 19 });
    });

    it('with one SKU make one product', async () => {
      const [created, upserted] = [shop.productFields(), shop.productFields()];

      const creations = await times(20, () => shop.admin.post('catalog/products', created));
      const upserts = await times(20, () =>
        shop.admin.put(`catalog/products/by-sku/${upserted.sku}`, upserted),
      );

      expect(statusCounts(creations)).toEqual({ 201: 1, 409: 19 });
      expect(statusCounts(upserts)).toEqual({ 201: 1, 200: 19 });
    });

    it('to adjust stock all count, down to zero', async () => {
      const id = await shop.product({ stock: 15 });

      const adjustments = await times(20, () =>
        shop.admin.post(`catalog/products/${id}/stock-adjustments`, { delta: -1 }),
      );

      expect(statusCounts(adjustments)).toEqual({ 200: 15, 422: 5 });
      expect(await shop.stockOf(id)).toBe(0);
    });

    it('for the last item get it once', async () => {
      const id = await shop.product({ stock: 1 });

      const orders = await times(20, () => shop.order({ [id]: 1 }));

      expect(await outcomesOf(orders)).toEqual({ confirmed: 1, rejected: 19 });
      expect(await shop.stockOf(id)).toBe(0);
    });

    it('for two products in opposite orders are all confirmed', async () => {
      const [a, b] = [await shop.product(), await shop.product()];

      const orders = await times(20, (index) =>
        shop.order(index % 2 ? { [a]: 1, [b]: 1 } : { [b]: 1, [a]: 1 }),
      );

      expect(await outcomesOf(orders)).toEqual({ confirmed: 20 });
    });

    it('with one Idempotency-Key make one order', async () => {
      const id = await shop.product({ stock: 50 });
      const headers = { 'idempotency-key': randomUUID() };

      const orders = await times(20, () => shop.order({ [id]: 1 }, { headers }));

      expect(statusCounts(orders)).toEqual({ 201: 20 });
      expect(new Set(orders.map(({ body }) => body.id)).size).toBe(1);
      expect((await shop.order({ [id]: 2 }, { headers })).status).toBe(422);
      await shop.idle();
      expect(await shop.stockOf(id)).toBe(49);
    });
  });
}
