import { spanOf } from './periods';

const salesIn = (...periods: string[]) =>
  periods.map((period) => ({ period, orders: 1, units: 1, revenue: [] }));

describe('spanOf', () => {
  it('fills in the periods without a sale', () => {
    const { periods } = spanOf(salesIn('2024-02-28', '2024-03-01'), 'day');

    expect(periods.map(({ period, orders }) => [period, orders])).toEqual([
      ['2024-02-28', 1],
      ['2024-02-29', 0],
      ['2024-03-01', 1],
    ]);
  });

  it('leads across a long gap to the sales before it', () => {
    const sales = salesIn('1997-12', '1998-01', '2026-11');

    expect(spanOf(sales, 'month')).toEqual({ periods: salesIn('2026-11'), earlier: '1998-01' });
    expect(spanOf(sales, 'month', '1998-01')).toEqual({ periods: salesIn('1997-12', '1998-01') });
  });
});
