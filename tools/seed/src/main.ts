import { parseArgs } from 'node:util';
import { loadEnvironment } from '@cleave/shared/infrastructure';
import { runMain } from '@cleave/toolkit';
import { connect } from './connection';
import { readDataSet } from './data-set';
import { waitForEvents } from './events';
import { loadOrders } from './orders';
import { loadProducts } from './products';

async function seed(): Promise<void> {
  const { positionals, values } = parseArgs({
    allowPositionals: true,
    options: { url: { type: 'string' } },
  });
  const [file, ...others] = positionals;
  if (!file || others.length > 0) throw new Error('Usage: npm run seed -- FILE [--url URL]');

  const dataSet = readDataSet(file);
  const api = await connect(values.url, loadEnvironment());
  const products = await loadProducts(api, dataSet.products);
  const orders = await loadOrders(api, dataSet.orders, products.ids);
  await waitForEvents(api);

  const refused = products.refused + orders.refused;
  console.log(`Loaded ${products.loaded} products and ${orders.loaded} orders.`);
  if (refused > 0) {
    throw new Error(`Bad records: ${refused}, each named above. Mend them and run this again.`);
  }
}

runMain(seed);
