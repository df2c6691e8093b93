import { describeCatalog } from './catalog';
import { describeOrders } from './orders';
import { describeRaces } from './races';
import { Shop, type RunningShop } from './shop';

export type { RunningShop };

/** What a client can rely on, wherever the contexts run. The first administrator is the harness's. */
export function describeShopOverHttp(name: string, start: () => Promise<RunningShop>) {
  describe(name, () => {
    const shop = new Shop();
    let running: RunningShop | undefined;

    beforeAll(async () => {
      running = await start();
      await shop.open(running.url);
    }, 120_000);
    afterAll(() => running?.stop());

    describeCatalog(shop);
    describeOrders(shop);
    describeRaces(shop);

    it('has one OpenAPI document and one view of the events', async () => {
      const { body: document } = await shop.anonymous.get<{ paths: object }>('/openapi.json');
      const { subscriptions } = await shop.idle();

      const contexts = Object.keys(document.paths).map((path) => path.split('/')[3]);
      expect(new Set(contexts)).toEqual(
        new Set(['identity', 'catalog', 'ordering', 'statistics', 'ops']),
      );
      expect(
        subscriptions.map(({ name, lag, parked }) => `${name} ${lag} ${parked}`).sort(),
      ).toEqual([
        'catalog.reserve-stock 0 0',
        'ordering.copy-prices 0 0',
        'ordering.settle-orders 0 0',
        'statistics.count-products 0 0',
        'statistics.count-sales 0 0',
      ]);
    });
  });
}
