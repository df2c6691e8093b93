import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { plural } from '../ui/format';
import { amountIn, formatMoney } from './money';
import { formatPeriod } from './periods';
import type { Interval, PeriodSales } from './statistics';

const GRID_LINES = 4;
const ROUND_FACTORS = [1, 1.5, 2, 2.5, 3, 4, 5, 7.5];
const KEY_STEPS: Partial<Record<string, number>> = { ArrowLeft: -1, ArrowRight: 1 };

interface Props {
  readonly periods: readonly PeriodSales[];
  readonly interval: Interval;
  readonly currency: string;
}

/** The pointer or the arrow keys choose the bar whose figures are spelled out. */
export function SalesChart({ periods, interval, currency }: Props): JSX.Element {
  const [chosen, choose] = useState(Infinity);
  const bars = periods.map(({ period, orders, revenue }) => ({
    label: formatPeriod(period, interval),
    money: amountIn(currency, revenue),
    orders: plural(orders, 'order') + (revenue.length > 1 ? ' in all currencies' : ''),
  }));
  const index = Math.min(Math.max(chosen, 0), bars.length - 1);
  const current = bars[index];
  const step = stepFor(Math.max(...bars.map(({ money }) => Number(money.amount)), 1));
  const compact = new Intl.NumberFormat('en', { notation: 'compact', maximumFractionDigits: 2 });

  return (
    <figure class="chart">
      <figcaption aria-live="polite">
        <strong>{current && formatMoney(current.money)}</strong>{' '}
        {current && `${current.label} · ${current.orders}`}
      </figcaption>
      <div class="scale" aria-hidden="true">
        {Array.from({ length: GRID_LINES + 1 }, (_, line) => (
          <span>{compact.format(step * (GRID_LINES - line))}</span>
        ))}
      </div>
      <div
        class="bars"
        role="group"
        aria-label={`Revenue by ${interval}. The arrow keys move between the bars.`}
        tabIndex={0}
        onKeyDown={({ key }) => choose(index + (KEY_STEPS[key] ?? 0))}
      >
        {bars.map(({ label, money }, at) => (
          <div key={label} class={at === index ? 'chosen' : ''} onPointerEnter={() => choose(at)}>
            <i style={{ height: `${(100 * Number(money.amount)) / (step * GRID_LINES)}%` }} />
          </div>
        ))}
      </div>
      <div class="axis" aria-hidden="true">
        <span>{bars[0]?.label}</span>
        {bars.length > 1 && <span>{bars.at(-1)?.label}</span>}
      </div>
    </figure>
  );
}

/** A round distance between grid lines, with the top line at or above the highest bar. */
function stepFor(highest: number): number {
  const least = highest / GRID_LINES;
  const magnitude = 10 ** Math.floor(Math.log10(least));
  return magnitude * (ROUND_FACTORS.find((factor) => factor * magnitude >= least) ?? 10);
}
