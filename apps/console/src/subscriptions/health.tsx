import type { SubscriptionView } from '@cleave/client';
import type { JSX } from 'preact';
import { totalOf } from '../api/system';
import { formatCount } from '../ui/format';
import { Badge, type Tone } from '../ui/labels';

export interface Health {
  readonly tone: Tone;
  readonly text: string;
}

/** What most needs a look among these subscriptions. */
export function healthOf(subscriptions: readonly SubscriptionView[]): Health {
  const [lag, parked] = [totalOf(subscriptions, 'lag'), totalOf(subscriptions, 'parked')];
  const concerns = [
    parked > 0 && `${formatCount(parked)} parked`,
    subscriptions.some(({ paused }) => paused) && 'Paused',
    lag > 0 && `${formatCount(lag)} behind`,
  ].filter(Boolean);
  if (concerns.length === 0) return { tone: 'good', text: 'Up to date' };
  return { tone: parked > 0 ? 'bad' : 'warning', text: concerns.join(' · ') };
}

/** Nothing if there are no subscriptions to judge. */
export function HealthBadge({ of }: { of: readonly SubscriptionView[] }): JSX.Element | null {
  const { tone, text } = healthOf(of);
  return of.length > 0 ? <Badge tone={tone}>{text}</Badge> : null;
}
