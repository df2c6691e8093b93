import { Money } from '@cleave/shared/domain';
import fc from 'fast-check';
import { Order } from './order';

const NOW = new Date('2026-03-04T12:00:00Z');
const offer = (productId: string, amount: string, currency = 'USD') =>
  [
    productId,
    { productId, sku: productId, name: 'Thing', price: Money.of({ amount, currency }) },
  ] as const;
const OFFERS = new Map([offer('tea', '0.10'), offer('pot', '48'), offer('fan', '1000', 'JPY')]);

function place(quantities: Record<string, number>, placedAt = NOW) {
  const lines = Object.entries(quantities).map(([productId, quantity]) => ({
    productId,
    quantity,
  }));
  const shippingAddress = { line1: '1 Main Street', city: 'Springfield', country: 'US' };
  return Order.place(
    'order',
    { customerId: 'customer', placedAt, lines, shippingAddress },
    OFFERS,
    NOW,
  );
}

describe('placing an order', () => {
  it('prices it exactly', () => {
    expect(place({ tea: 3, pot: 1 }).orThrow().total.amount).toBe('48.30');
  });

  it.each([
    ['unknown-product', place({ tea: 1, ghost: 1 })],
    ['mixed-currencies', place({ tea: 1, fan: 1 })],
    ['invalid-input', place({})],
    ['invalid-input', place({ tea: 0 })],
    ['invalid-input', place({ tea: 1 }, new Date(NOW.getTime() + 1))],
  ])('fails with %s', (code, result) => {
    expect(result).toMatchObject({ failure: { code } });
  });
});

describe('the life of an order', () => {
  const STEPS = {
    confirmed: (order: Order) => order.confirm(),
    rejected: (order: Order) => order.rejectForLackOf(['tea']),
    cancelled: (order: Order) => order.cancel('Changed my mind'),
    shipped: (order: Order) => order.ship(),
    delivered: (order: Order) => order.deliver(),
  };
  const LIVES = [
    'placed rejected',
    'placed cancelled',
    'placed confirmed cancelled',
    'placed confirmed shipped delivered',
  ];

  it('takes exactly the steps that continue a possible life, with one event for each', () => {
    const steps = fc.array(fc.constantFrom(...(Object.keys(STEPS) as (keyof typeof STEPS)[])));
    fc.assert(
      fc.property(steps, (attempts) => {
        const order = place({ tea: 1 }).orThrow();
        const life = ['placed'];
        for (const step of attempts) {
          const isPossible = LIVES.some((it) => it.startsWith([...life, step].join(' ')));
          expect(STEPS[step](order).ok).toBe(isPossible);
          if (isPossible) life.push(step);
        }
        expect(order.state.status).toBe(life.length === 1 ? 'pending' : life.at(-1));
        expect(order.takeEvents().map(({ event }) => event.name)).toEqual(
          life.map((step) => `ordering.order-${step}`),
        );
      }),
      { seed: 830, numRuns: 500 },
    );
  });
});
