import type { EventView, TimelineView } from '@cleave/client';
import type { JSX } from 'preact';
import { formatDuration, formatInstant, plural, withoutContext } from '../ui/format';
import { ContextLabel, useContextColour } from '../ui/labels';
import { Card, Facts, Json } from '../ui/layout';
import { TimelineLink } from './timeline-link';

interface StepProps {
  readonly event: EventView;
  readonly cause?: EventView;
  readonly elapsedMs: number;
}

export function Story({ items, truncated }: TimelineView): JSX.Element {
  const start = items[0]?.occurredAt ?? '';
  const contexts = new Set(items.map(({ source }) => source));
  const byId = new Map(items.map((event) => [event.id, event]));
  return (
    <Card
      title={`${plural(items.length, 'event')} in ${plural(contexts.size, 'context')}`}
      actions={<span class="muted">From {formatInstant(start)}</span>}
    >
      <ol class="story">
        {items.map((event) => (
          <Step
            key={event.id}
            event={event}
            cause={byId.get(event.causationId)}
            elapsedMs={Date.parse(event.occurredAt) - Date.parse(start)}
          />
        ))}
      </ol>
      {truncated && <div class="notice warning">Later events are left out.</div>}
    </Card>
  );
}

function Step({ event, cause, elapsedMs }: StepProps): JSX.Element {
  const { source, name, occurredAt, correlationId, causationId, aggregateId, data } = event;
  const origin = causationId === correlationId ? 'the request' : causationId;
  return (
    <li style={useContextColour(source)}>
      <time dateTime={occurredAt} title={occurredAt}>
        +{formatDuration(elapsedMs)}
      </time>
      <div>
        <header>
          <h3>{withoutContext(name)}</h3>
          <ContextLabel name={source} />
        </header>
        <Facts
          facts={{
            'Caused by': cause ? withoutContext(cause.name) : origin,
            Aggregate: <TimelineLink id={aggregateId} />,
            Request: <TimelineLink id={correlationId} />,
          }}
        />
        <Json label="Payload" value={data} />
      </div>
    </li>
  );
}
