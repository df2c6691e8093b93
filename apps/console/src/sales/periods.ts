import type { Interval, PeriodSales } from './statistics';

const MOST_PERIODS: Record<Interval, number> = { day: 60, month: 36 };

/** As many periods as one chart holds. */
export interface Span {
  /** Oldest first, from one sale to another, with the quiet periods between them filled in. */
  readonly periods: readonly PeriodSales[];
  /** The last period with a sale before these. */
  readonly earlier?: string;
}

/** The span that ends with the last sale up to `until`, or with the last of all. */
export function spanOf(sales: readonly PeriodSales[], interval: Interval, until?: string): Span {
  const byPeriod = new Map(sales.map((it) => [it.period, it]));
  const last = sales.findLast(({ period }) => !until || period <= until) ?? sales[0];
  if (!last) return { periods: [] };

  const names = [last.period];
  while (names.length < MOST_PERIODS[interval]) names.unshift(periodBefore(names[0] ?? ''));
  const shown = names.slice(names.findIndex((period) => byPeriod.has(period)));
  return {
    periods: shown.map(
      (period) => byPeriod.get(period) ?? { period, orders: 0, units: 0, revenue: [] },
    ),
    earlier: sales.findLast(({ period }) => period < (shown[0] ?? ''))?.period,
  };
}

export function formatPeriod(period: string, interval: Interval): string {
  const day = interval === 'day' ? 'numeric' : undefined;
  const style = { timeZone: 'UTC', year: 'numeric', month: 'short', day } as const;
  return new Date(period).toLocaleDateString('en', style);
}

/** A period is parsed as starting at midnight UTC, so the moment before lies in the one before. */
function periodBefore(period: string): string {
  return new Date(Date.parse(period) - 1).toISOString().slice(0, period.length);
}
