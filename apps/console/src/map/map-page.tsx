import './map.css';
import type { ContextView, SubscriptionView } from '@cleave/client';
import type { JSX } from 'preact';
import type { System } from '../api/system';
import { HealthBadge } from '../subscriptions/health';
import { Icon } from '../ui/icon';
import { ContextLabel } from '../ui/labels';
import { Card, Page } from '../ui/layout';
import { useParameter } from '../ui/place';
import { Loaded } from '../ui/states';
import { ContextDetails } from './context-details';
import { Diagram } from './diagram';
import { EventNames } from './event-names';
import { type Flow, flowsOf } from './flows';

/** A map of more contexts needs the whole width. */
const MOST_BESIDE_PANEL = 6;

export function MapPage({ contexts, status }: System): JSX.Element {
  const live = status.data?.subscriptions ?? [];
  return (
    <Page
      title="Context map"
      lead="An arrow counts the kinds of event that one context takes from another. Select a context to look inside."
    >
      <Loaded from={{ data: contexts.data, problem: status.problem ?? contexts.problem }}>
        {({ items }) => <Overview contexts={items} live={live} />}
      </Loaded>
    </Page>
  );
}

interface OverviewProps {
  readonly contexts: readonly ContextView[];
  readonly live: readonly SubscriptionView[];
}

function Overview({ contexts, live }: OverviewProps): JSX.Element {
  const name = useParameter('context');
  const selected = contexts.find((context) => context.name === name);
  const flows = flowsOf(contexts, live);
  return (
    <div class={contexts.length > MOST_BESIDE_PANEL ? 'map' : 'map with-panel'}>
      <Diagram contexts={contexts} flows={flows} selected={name} />
      {selected ? <ContextDetails context={selected} live={live} /> : <Flows flows={flows} />}
    </div>
  );
}

function Flows({ flows }: { flows: readonly Flow[] }): JSX.Element {
  return (
    <Card title="Event flows">
      <ul class="entries">
        {flows.map(({ from, to, events, subscriptions }) => (
          <li key={`${from} ${to}`}>
            <header>
              <ContextLabel name={from} />
              <Icon name="arrow" />
              <ContextLabel name={to} />
              <HealthBadge of={subscriptions} />
            </header>
            <EventNames names={events} />
          </li>
        ))}
        {flows.length === 0 && <li class="muted">No context subscribes to events yet.</li>}
      </ul>
    </Card>
  );
}
