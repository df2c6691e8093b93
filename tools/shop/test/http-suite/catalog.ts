import { randomUUID } from 'node:crypto';
import type { ProductView } from '@cleave/catalog/application';
import type { Created, Page } from '@cleave/shared/application';
import { times } from '@cleave/shared/testing';
import { type Shop, usd } from './shop';

export function describeCatalog(shop: Shop) {
  const list = async (query: string) =>
    (await shop.anonymous.get<Page<ProductView>>(`catalog/products?${query}`)).body;

  describe('the catalog', () => {
    it('makes a product that anyone can read at its Location', async () => {
      const fields = shop.productFields({
        price: { amount: 18, currency: 'usd' },
        weight: { value: 0.5, unit: 'kg' },
      });
      const created = await shop.admin.post<Created>('catalog/products', fields);
      const { body: me } = await shop.admin.get<Created>('identity/me');

      const read = await shop.anonymous.get(created.headers.get('location')!);

      expect(read.body).toMatchObject({
        ...fields,
        id: created.body.id,
        price: usd('18.00'),
        type: 'physical',
        createdBy: me.id,
      });
      expect(await shop.stockOf(created.body.id)).toBe(0);
      const headers = { 'if-none-match': read.headers.get('etag')! };
      expect(
        (await shop.anonymous.get(`catalog/products/${created.body.id}`, { headers })).status,
      ).toBe(304);
    });

    it('answers problems that name the cause and the request', async () => {
      const body = shop.productFields({ price: { amount: '1.5', currency: 'JPY' }, nmae: 'Tea' });

      const refused = await shop.admin.post('catalog/products', body, {
        headers: { 'x-request-id': 'trace-me' },
      });

      expect(refused.headers.get('content-type')).toContain('application/problem+json');
      expect(refused.body).toMatchObject({
        status: 400,
        requestId: 'trace-me',
        errors: {
          'price.amount': [expect.stringContaining('JPY has 0 decimals')],
          nmae: [expect.any(String)],
        },
      });
      expect((await shop.anonymous.post('catalog/products', body)).status).toBe(401);
      expect((await shop.customer.post('catalog/products', body)).status).toBe(403);
    });

    it('replaces, patches and deletes', async () => {
      const path = `catalog/products/${await shop.product({ description: 'Old' })}`;
      const patch = (body: unknown, type: string) =>
        shop.admin.send('PATCH', path, { body, headers: { 'content-type': type } });
      await shop.anonymous.get(path);

      await shop.admin.put(path, shop.productFields({ categories: ['Green'] }));
      await patch({ price: { amount: '3' } }, 'application/merge-patch+json');
      await patch(
        [{ op: 'add', path: '/categories/-', value: 'Loose' }],
        'application/json-patch+json',
      );

      const { body } = await shop.anonymous.get(path);
      expect(body).toMatchObject({
        categories: ['Green', 'Loose'],
        price: usd('3.00'),
        version: 4,
      });
      expect(body).not.toHaveProperty('description');
      expect((await patch({ name: null }, 'application/json')).body).toMatchObject({
        errors: { name: ['name is required'] },
      });
      expect((await shop.admin.send('DELETE', path)).status).toBe(204);
      expect((await shop.anonymous.get(path)).status).toBe(404);
      expect((await shop.anonymous.get(`${path}/stock`)).status).toBe(404);
    });

    it('creates or replaces by SKU, and opens the stock only once', async () => {
      const path = `catalog/products/by-sku/${encodeURIComponent(`a/b é ${randomUUID()}`)}`;
      const fields = { name: 'Tea', price: usd('1'), stock: 5 };

      const first = await shop.admin.put<Created>(path, fields);
      const second = await shop.admin.put(path, { ...fields, stock: 9 });

      expect([first.status, second.status, second.body]).toEqual([201, 200, first.body]);
      expect(await shop.stockOf(first.body.id)).toBe(5);
    });

    it('finds text literally, whatever its case and accents', async () => {
      const category = randomUUID();
      const names = [
        'Côte de Blaye',
        '100% cotton',
        '100 cotton',
        'a_b',
        'axb',
        `<script>"it's"`,
        'Tea 🍵',
        'Straße',
      ];
      for (const name of names) {
        await shop.product({ name, sku: `#${names.indexOf(name)}`, categories: [category] });
      }
      const found = async (search: string) =>
        (await list(`category=${category}&search=${encodeURIComponent(search)}`)).items.map(
          ({ name }) => name,
        );

      expect(await found('BLAYE cote')).toEqual(['Côte de Blaye']);
      expect(await found('100%')).toEqual(['100% cotton']);
      expect(await found('a_b')).toEqual(['a_b']);
      expect(await found(`<script>"it's`)).toEqual([`<script>"it's"`]);
      expect(await found('🍵')).toEqual(['Tea 🍵']);
      expect(await found('STRASSE')).toEqual(['Straße']);
    });

    it('pages through equal sort keys, each row once', async () => {
      const category = randomUUID();
      const ids = await times(7, (index) =>
        shop.product({ categories: [category], price: usd(index < 5 ? '10' : '9') }),
      );
      const query = `category=${category}&sort=name,-price&limit=2`;

      const seen: ProductView[] = [];
      for (
        let page = await list(query);
        ;
        page = await list(`${query}&cursor=${page.nextCursor}`)
      ) {
        seen.push(...page.items);
        if (!page.nextCursor) break;
      }

      expect(seen.map(({ id }) => id).sort()).toEqual([...ids].sort());
      expect(await list(`${query}&filter[price][gte]=10&page=3`)).toMatchObject({
        total: 5,
        items: [{}],
      });
      expect((await list(`ids=${ids[0]},${ids[1]}`)).items).toHaveLength(2);
    });
  });
}
