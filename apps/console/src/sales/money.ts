import type { Money } from './statistics';

/** Exact: the amount stays text, and keeps the decimals that the server gave it. */
export function formatMoney({ amount, currency }: Money): string {
  const decimals = amount.split('.')[1]?.length ?? 0;
  const style = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  return new Intl.NumberFormat('en', { style: 'currency', currency, ...style }).format(
    amount as `${number}`,
  );
}

export function amountIn(currency: string, revenue: readonly Money[]): Money {
  return revenue.find((money) => money.currency === currency) ?? { amount: '0', currency };
}
