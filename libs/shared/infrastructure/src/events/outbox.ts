import { currentCall, newId } from '@cleave/shared/application';
import type { AggregateRoot, PublishedEvent } from '@cleave/shared/domain';
import { identifier, type Sql, sql, type Statement } from '../database/sql';

/** An event that has no position yet. */
export type OutgoingEvent = Omit<PublishedEvent, 'position'>;

/** The columns that the outbox and the log share. */
export const ENVELOPE_COLUMNS: Sql = sql`
  id, name, version, aggregate_id, occurred_at, correlation_id, causation_id, traceparent, data`;

/** Takes what an aggregate recorded, and puts each event into its envelope. */
export function outgoingEventsOf(
  aggregate: AggregateRoot,
  source: string,
  now: Date,
): OutgoingEvent[] {
  const call = currentCall();
  return aggregate.takeEvents().map(({ event: { name, version, data }, cause }) => {
    if (!name.startsWith(`${source}.`)) throw new Error(`${source} cannot publish ${name}.`);
    return {
      id: newId(),
      source,
      name,
      version,
      aggregateId: aggregate.id,
      occurredAt: now.toISOString(),
      correlationId: (cause ?? call).correlationId,
      causationId: cause?.id ?? call.causationId ?? call.correlationId,
      traceparent: (cause ?? call).traceparent,
      data,
    };
  });
}

export function appendToOutbox(schema: string, events: readonly OutgoingEvent[]): Statement {
  const rows = events.length === 1 ? valuesOf(events[0] as OutgoingEvent) : rowsOf(events);
  return sql`INSERT INTO ${identifier(schema, 'outbox')} (${ENVELOPE_COLUMNS}) ${rows}`.toStatement();
}

/** Most commands raise one event. As plain values, PostgreSQL need not take it out of JSON. */
function valuesOf(event: OutgoingEvent): Sql {
  const { id, name, version, aggregateId, occurredAt, correlationId, causationId } = event;
  return sql`VALUES (${id}, ${name}, ${version}, ${aggregateId}, ${occurredAt}, ${correlationId},
    ${causationId}, ${event.traceparent}, ${JSON.stringify(event.data)})`;
}

function rowsOf(events: readonly OutgoingEvent[]): Sql {
  return sql`
    SELECT * FROM json_to_recordset(${JSON.stringify(events)}) AS event(
      id uuid, name text, version integer, "aggregateId" text, "occurredAt" timestamptz,
      "correlationId" text, "causationId" text, traceparent text, data json)`;
}
