import fc from 'fast-check';
import { Reservation } from './reservation';
import { Stock } from './stock';

const PRODUCTS = ['a', 'b', 'c'];
const line = fc.record({
  productId: fc.constantFrom(...PRODUCTS),
  quantity: fc.integer({ min: 1, max: 6 }),
});
const order = fc.record({
  lines: fc.array(line, { minLength: 1, maxLength: 4 }),
  cancellations: fc.nat(2),
});

it('takes all lines or none, and neither loses nor invents stock', () => {
  fc.assert(
    fc.property(fc.nat(20), fc.array(order, { maxLength: 12 }), (opening, orders) => {
      const shelves = new Map(PRODUCTS.map((id) => [id, Stock.open(id, opening).orThrow()]));
      const expected = new Map(PRODUCTS.map((id) => [id, opening]));

      for (const { lines, cancellations } of orders) {
        const wanted = (id: string) =>
          lines.filter((it) => it.productId === id).reduce((sum, it) => sum + it.quantity, 0);
        const fits = PRODUCTS.every((id) => wanted(id) <= expected.get(id)!);
        const reservation = Reservation.request('order', lines);

        reservation.fillFrom(shelves);
        expect(reservation.state.status).toBe(fits ? 'held' : 'refused');
        for (let count = 0; count < cancellations; count++) reservation.releaseTo(shelves);

        for (const id of PRODUCTS) {
          if (fits && cancellations === 0) expected.set(id, expected.get(id)! - wanted(id));
          expect(shelves.get(id)!.state.available).toBe(expected.get(id));
        }
      }
    }),
    { seed: 77, numRuns: 300 },
  );
});
