import fc from 'fast-check';
import { Money } from './money';

const usd = (amount: string) => Money.of({ amount, currency: 'USD' });
const wholeDollars = fc.bigInt({ min: -(10n ** 30n), max: 10n ** 30n });
const SEEDED = { seed: 4217 };

describe('Money', () => {
  it.each([
    ['1000', 'JPY', '1000'],
    ['1000.00', 'JPY', '1000'],
    ['18', 'USD', '18.00'],
    ['0.1', 'USD', '0.10'],
    ['-0.05', 'USD', '-0.05'],
    ['1.5', 'KWD', '1.500'],
    ['007.50', 'EUR', '7.50'],
  ])('writes %s %s as %s', (amount, currency, written) => {
    expect(Money.of({ amount, currency }).toJSON()).toEqual({ amount: written, currency });
  });

  it.each([
    ['1.5', 'JPY', 'amount'],
    ['0.001', 'USD', 'amount'],
    ['12,50', 'EUR', 'amount'],
    ['1e3', 'USD', 'amount'],
    ['', 'USD', 'amount'],
    ['1', 'XYZ', 'currency'],
  ])('refuses %s %s, and blames the %s', (amount, currency, field) => {
    expect(Money.parse({ amount, currency })).toMatchObject({
      failure: { errors: { [field]: [expect.stringContaining('such as')] } },
    });
  });

  it('makes 0.30 of three times 0.10', () => {
    expect(usd('0.10').times(3).amount).toBe('0.30');
  });

  it('never adds two currencies', () => {
    const euro = Money.of({ amount: '1', currency: 'EUR' });
    expect(() => usd('1').plus(euro)).toThrow('Cannot add EUR to USD');
  });

  it('reads back what it writes, and agrees with integer arithmetic at any size', () => {
    const cent = usd('0.01');
    const dollars = (count: bigint) => usd(String(count));
    const minorUnits = (money: Money) => BigInt(money.amount.replace('.', ''));
    fc.assert(
      fc.property(wholeDollars, fc.integer(), fc.integer(), (whole, small, factor) => {
        const total = dollars(whole).plus(cent.times(small)).times(factor);
        expect(minorUnits(total)).toBe((whole * 100n + BigInt(small)) * BigInt(factor));
        expect(Money.of(total.toJSON()).equals(total)).toBe(true);
      }),
      SEEDED,
    );
  });
});
