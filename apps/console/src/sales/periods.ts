import type { Interval, PeriodSales } from './statistics';

const MOST_PERIODS: Record<Interval, number> = { day: 60, month: 36 };

/** The latest periods up to the last sale, oldest first, with the quiet ones filled in. */
export function recentPeriods(sales: readonly PeriodSales[], interval: Interval): PeriodSales[] {
  const byPeriod = new Map(sales.map((it) => [it.period, it]));
  const first = sales[0]?.period ?? '';
  const periods: PeriodSales[] = [];
  let period = sales.at(-1)?.period;
  while (period && period >= first && periods.length < MOST_PERIODS[interval]) {
    periods.unshift(byPeriod.get(period) ?? { period, orders: 0, units: 0, revenue: [] });
    period = periodBefore(period);
  }
  return periods;
}

export function formatPeriod(period: string, interval: Interval): string {
  const day = interval === 'day' ? 'numeric' : undefined;
  const style = { timeZone: 'UTC', year: 'numeric', month: 'short', day } as const;
  return new Date(period).toLocaleDateString('en', style);
}

/** A period starts at midnight UTC, so the moment before it lies in the one before. */
function periodBefore(period: string): string {
  return new Date(Date.parse(period) - 1).toISOString().slice(0, period.length);
}
