import type { ParkedEventView } from '@cleave/client';
import type { JSX } from 'preact';
import { api } from '../api/api';
import { TimelineLink } from '../timeline/timeline-link';
import { Action } from '../ui/action';
import { formatCount } from '../ui/format';
import { RelativeTime } from '../ui/labels';
import { Card, Facts, Json } from '../ui/layout';

export function ParkedEvent(parked: ParkedEventView): JSX.Element {
  const { subscription, position, event, error, attempts, parkedAt } = parked;
  return (
    <Card title={event?.name ?? `Event ${position}`} actions={<Controls {...parked} />}>
      <div class="card-body">
        <Facts
          facts={{
            Subscription: subscription,
            Position: formatCount(position),
            Attempts: formatCount(attempts),
            Parked: <RelativeTime instant={parkedAt} />,
            Aggregate: event && <TimelineLink id={event.aggregateId} />,
          }}
        />
        {error === undefined ? (
          <div class="notice warning">It has not failed. It waits for its turn.</div>
        ) : (
          <pre class="bad" tabIndex={0} aria-label="Error">
            {error}
          </pre>
        )}
        {event && <Json label="Payload" value={event.data} />}
      </div>
    </Card>
  );
}

function Controls({ subscription, position }: ParkedEventView): JSX.Element {
  const subject = `event ${position} of ${subscription}`;
  return (
    <div class="buttons">
      <Action
        label="Discard"
        subject={subject}
        warning="This subscription will never handle the event. The events behind it are released."
        run={() => api.call('ops.DiscardParkedEvent', { subscription, position })}
        done="The event is discarded."
      />
      <Action
        label="Retry"
        subject={subject}
        run={() => api.call('ops.RetryParkedEvent', { subscription, position })}
        done="The events of this aggregate are being delivered again."
      />
    </div>
  );
}
