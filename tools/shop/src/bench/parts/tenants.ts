import type { AppSettings } from '@cleave/app-harness';
import type { Lab } from '../lab/lab';
import { requestOf } from '../load/load';
import { answerOf } from '../load/send';
import { compareThroughput } from '../load/throughput';
import { untilAccepted } from '../shop/order-flows';
import { loadProducts, sampleProduct } from '../shop/products';
import type { Shop } from '../shop/shop';
import { ADDRESS, LINES_PER_ORDER } from '../shop/traffic';
import type { Part } from './part';

const [WITH, WITHOUT] = ['Cleave with tenants', 'Cleave without'];
const SETTINGS: AppSettings = { ROLE: 'api', QUERY_CACHE_MB: '0' };
const PRODUCT_IDS = { 'catalog.products': 'id', 'ordering.offers': 'product_id' };

export const tenants: Part = {
  name: 'tenants',
  title: 'Orders and reads with 1,000 tenants',
  targets: [
    {
      key: 'tenantsVsSingle',
      measures: 'the worse of orders and reads with 1,000 tenants, over none',
      bound: { atLeast: 0.8 },
      pairs: ['orders', 'reads'].map((work) => [`${WITH}, ${work}`, `${WITHOUT}, ${work}`]),
    },
  ],

  async measure(lab) {
    const shops = [await open(lab, WITH, 'tenants'), await open(lab, WITHOUT, 'shop')];
    const customers = await Promise.all(
      Array.from({ length: lab.sizes.tenants }, (_, index) => customerOf(lab, index)),
    );
    const orders = customers.map(({ token, productIds }) => {
      const lines = productIds.map((productId) => ({ productId, quantity: 1 }));
      return requestOf(token, 'ordering/orders', { lines, shippingAddress: ADDRESS });
    });
    const reads = customers.map(({ token, productIds: [id = ''] }) =>
      requestOf(token, `catalog/products/${id}`),
    );
    // A tenant's first request enters it in every context, which would use up the warm-up.
    for (const { url } of shops) for (const read of reads) await answerOf(url, read);
    const reading = shops.map((it) => ({ ...it, name: `${it.name}, reads`, requests: reads }));
    const ordering = shops.map((it) => {
      return { ...it, name: `${it.name}, orders`, requests: orders, finish: untilAccepted(it) };
    });
    return [
      ...(await compareThroughput(lab, 'reads/s', reading)),
      ...(await compareThroughput(lab, 'orders/s', ordering)),
    ];
  },
};

/** Both shops have the same products. With tenants, each has those of one order. */
async function open(lab: Lab, name: string, program: 'shop' | 'tenants'): Promise<Shop> {
  const database = await lab.migrated('shop');
  await loadProducts(database, lab.sizes.tenants * LINES_PER_ORDER);
  const { url } = await lab.start(program, database, SETTINGS);
  for (const [table, id] of Object.entries(PRODUCT_IDS)) {
    const tenant = `'t' || ('x' || right(${id}::text, 8))::bit(32)::int / ${LINES_PER_ORDER}`;
    if (program === 'tenants') await database.query(`UPDATE ${table} SET tenant_id = ${tenant}`);
    await database.query(`VACUUM ANALYZE ${table}`);
  }
  return { name, url, database };
}

async function customerOf(
  { tokens }: Lab,
  index: number,
): Promise<{ token: string; productIds: string[] }> {
  return {
    token: await tokens.tokenFor(`customer-${index}`, [], { tenant: `t${index}` }),
    productIds: Array.from(
      { length: LINES_PER_ORDER },
      (_, line) => sampleProduct(index * LINES_PER_ORDER + line).id,
    ),
  };
}
