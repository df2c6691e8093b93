import type { ContextView, SubscriptionView } from '@cleave/client';
import type { JSX } from 'preact';
import { HealthBadge } from '../subscriptions/health';
import { withoutContext } from '../ui/format';
import { Badge, ContextLabel } from '../ui/labels';
import { Card, Json } from '../ui/layout';
import { type Column, Table } from '../ui/table';
import { EventNames } from './event-names';

type Endpoint = ContextView['endpoints'][number];

const ENDPOINT_COLUMNS: Column<Endpoint>[] = [
  {
    heading: 'Route',
    cell: ({ method, path }) => (
      <code class="route">
        <b>{method}</b> {path}
      </code>
    ),
  },
  { heading: 'Does', cell: ({ summary }) => summary },
  { heading: 'Access', cell: ({ access }) => <Badge>{access}</Badge> },
];

interface Props {
  readonly context: ContextView;
  readonly live: readonly SubscriptionView[];
}

export function ContextDetails({ context, live }: Props): JSX.Element {
  const { name, endpoints } = context;
  return (
    <>
      <Card title={`Subscriptions of ${name}`}>
        <Subscriptions context={context} live={live} />
      </Card>
      <Card title={`Events of ${name}`}>
        <Events {...context} />
      </Card>
      <Card title={`Endpoints of ${name}`}>
        {endpoints.length > 0 ? (
          <Table rows={endpoints} keyOf={(it) => it.method + it.path} columns={ENDPOINT_COLUMNS} />
        ) : (
          <p class="card-body">It has no endpoints.</p>
        )}
      </Card>
    </>
  );
}

function Subscriptions({ context: { subscriptions }, live }: Props): JSX.Element {
  return (
    <ul class="entries">
      {subscriptions.map(({ name, source, events }) => (
        <li key={name}>
          <header>
            <h3>{withoutContext(name)}</h3>
            <HealthBadge of={live.filter((it) => it.name === name)} />
          </header>
          <ContextLabel name={source} />
          <EventNames names={events} />
        </li>
      ))}
      {subscriptions.length === 0 && <li class="muted">It listens to no events.</li>}
    </ul>
  );
}

function Events({ events }: ContextView): JSX.Element {
  return (
    <ul class="entries events">
      {events.map(({ name, version, description, schema }) => (
        <li key={name}>
          <header>
            <h3>{withoutContext(name)}</h3>
            <Badge>version {version}</Badge>
          </header>
          <p>{description}</p>
          <Json label="Schema" value={schema} />
        </li>
      ))}
      {events.length === 0 && <li class="muted">It publishes no events.</li>}
    </ul>
  );
}
