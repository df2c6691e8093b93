import { ADMINISTRATOR_LOGIN, AppProcess } from '@cleave/app-harness';
import { BROWSER_TIMEOUT_MS, TestBrowser } from '@cleave/browser';
import { Client, dataOf, type InputOf, type Success } from '@cleave/client';
import { Teardown } from '@cleave/shared/host';
import { TestDatabase, waitFor } from '@cleave/shared/testing';
import type { Page } from 'playwright-core';
import { buildSplitShop, splitSettingsFor } from '../src';

const NAME = '<script>document.title = "run"</script>';

const teardown = new Teardown();
let app: AppProcess;
let ordering: AppProcess;
let api: Client;
let browser: TestBrowser;
let page: Page;
let order: Success<{ id: string }>;

jest.setTimeout(2 * BROWSER_TIMEOUT_MS);
beforeAll(async () => {
  const built = await buildSplitShop();
  teardown.add(() => built.remove());
  const { startup, service } = await splitSettingsFor('ordering');
  const DATABASE_URL = (await TestDatabase.create()).url;
  app = await AppProcess.prepare(built.main, { ...startup, DATABASE_URL });
  ordering = await AppProcess.prepare(built.main, { ...service, DATABASE_URL });
  teardown.add(() => Promise.all([app.stop(), ordering.stop()]));
  await Promise.all([app.start(), ordering.start()]);
  browser = await TestBrowser.launch();
  teardown.add(() => browser.close());

  api = new Client({ baseUrl: app.url });
  await api.signIn(ADMINISTRATOR_LOGIN);
  order = await sell({ sku: 'A', name: NAME, price: { amount: '12.50', currency: 'EUR' } });
  page = await browser.open(`${app.url}/console`);
  await signIn(page);
});
afterEach(() => expect(browser.takeFaults()).toEqual([]));
afterAll(() => teardown.run());

/** Three of a new product, once the order is counted. */
async function sell(product: InputOf<'catalog.CreateProduct'>, placedAt?: string) {
  const { id } = await dataOf(api.call('catalog.CreateProduct', { ...product, stock: 5 }));
  const placed = await api.call('ordering.PlaceOrder', {
    lines: [{ productId: id, quantity: 3 }],
    shippingAddress: { line1: '1 Quay', city: 'Cork', country: 'IE' },
    placedAt,
  });
  await waitFor(async () => (await dataOf(api.call('ops.GetEventStatus'))).idle);
  return placed as typeof order;
}

async function signIn(at: Page, password: string = ADMINISTRATOR_LOGIN.password) {
  await at.getByLabel('E-mail').fill(ADMINISTRATOR_LOGIN.email);
  await at.getByLabel('Password').fill(password);
  await at.keyboard.press('Enter');
}

it('signs in, stays signed in over a reload, and signs out', async () => {
  const tab = await browser.open(`${app.url}/console`);
  await signIn(tab, 'not the password');
  expect(await tab.getByRole('alert').innerText()).toMatch(/password/);

  await signIn(tab);
  await tab.getByRole('heading', { name: 'Context map' }).waitFor();
  await tab.reload();
  await tab.getByRole('button', { name: 'Sign out' }).click();

  await tab.getByRole('heading', { name: 'Sign in' }).waitFor();
  expect(await tab.evaluate('sessionStorage.length')).toBe(0);
});

it.each(['order', 'request'])('follows an order by the id of the %s', async (kind) => {
  await page.getByRole('link', { name: 'Timeline' }).click();
  await page.getByText('Paste an id to begin').waitFor();

  await page
    .getByRole('textbox', { name: /id$/ })
    .fill(kind === 'order' ? order.data.id : order.requestId!);
  await page.keyboard.press('Enter');

  await page.getByRole('heading', { name: '3 events in 2 contexts' }).waitFor();
  expect(await page.getByRole('heading', { level: 3 }).allInnerTexts()).toEqual([
    'order-placed',
    'stock-reserved',
    'order-confirmed',
  ]);
});

it('charts the sales, and shows a product named <script> as text', async () => {
  await page.getByRole('link', { name: 'Sales' }).click();

  expect(await page.locator('figcaption').innerText()).toMatch(/^€37\.50 .* 1 order$/);
  await page.getByRole('table').waitFor();
  expect(await page.getByRole('cell').allInnerTexts()).toEqual([NAME, 'A', '3', '€37.50']);
  expect(await page.locator('main script').count()).toBe(0);
});

it('charts each currency over the time of its own sales', async () => {
  await sell(
    { sku: 'B', name: 'Fan', price: { amount: '900', currency: 'JPY' } },
    '1997-03-14T12:00:00Z',
  );

  await page.getByRole('link', { name: 'JPY' }).click();

  await page.getByText('¥2,700 Mar 14, 1997 · 1 order').waitFor();
  expect(await page.getByRole('term').allInnerTexts()).toContain('Orders, all currencies');
});

it('marks an extracted context, and names it while it does not answer', async () => {
  await page.getByRole('link', { name: 'Context map' }).click();
  expect(await page.getByRole('link', { name: 'Extracted' }).innerText()).toContain('ordering');

  await ordering.stop();
  expect(await page.getByRole('alert').innerText()).toContain('No answer from ordering');

  await ordering.start();
  await page.getByRole('alert').waitFor({ state: 'detached' });
});
