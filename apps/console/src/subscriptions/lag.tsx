import './lag.css';
import type { SubscriptionView } from '@cleave/client';
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { formatCount } from '../ui/format';

const SAMPLES = 30;
const HEIGHT = 12;

/** The lag now, beside its course since the page was opened. */
export function Lag({ subscription }: { subscription: SubscriptionView }): JSX.Element {
  const [samples, setSamples] = useState(() => Array<number>(SAMPLES).fill(subscription.lag));
  useEffect(() => setSamples((old) => [...old.slice(1), subscription.lag]), [subscription]);

  const highest = Math.max(...samples, 1);
  const points = samples.map((lag, index) => `${index * 2},${HEIGHT * (1 - lag / highest)}`);
  return (
    <span class={subscription.lag > 0 ? 'lag warning' : 'lag'}>
      <svg width={SAMPLES * 2} height={HEIGHT} aria-hidden="true">
        <polyline points={points.join(' ')} />
      </svg>
      {formatCount(subscription.lag)}
    </span>
  );
}
