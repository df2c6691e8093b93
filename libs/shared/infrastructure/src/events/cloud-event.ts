import type { PublishedEvent } from '@cleave/shared/domain';

/** CloudEvents 1.0 in its JSON format. The attributes after `data` are extensions. */
export interface CloudEvent {
  readonly specversion: '1.0';
  readonly id: string;
  readonly source: string;
  readonly type: string;
  readonly subject: string;
  readonly time: string;
  readonly datacontenttype: 'application/json';
  readonly data: unknown;
  readonly dataversion: number;
  /** The position in the source's log, padded so that it also sorts as text. */
  readonly sequence: string;
  readonly correlationid: string;
  readonly causationid: string;
  readonly traceparent?: string;
}

export function toCloudEvent(event: PublishedEvent): CloudEvent {
  return {
    specversion: '1.0',
    id: event.id,
    source: `/${event.source}`,
    type: event.name,
    subject: event.aggregateId,
    time: event.occurredAt,
    datacontenttype: 'application/json',
    data: event.data,
    dataversion: event.version,
    sequence: String(event.position).padStart(16, '0'),
    correlationid: event.correlationId,
    causationid: event.causationId,
    traceparent: event.traceparent ?? undefined,
  };
}

export function fromCloudEvent(event: CloudEvent): PublishedEvent {
  return {
    id: event.id,
    source: event.source.slice(1),
    position: Number(event.sequence),
    name: event.type,
    version: event.dataversion,
    aggregateId: event.subject,
    occurredAt: event.time,
    correlationId: event.correlationid,
    causationId: event.causationid,
    traceparent: event.traceparent,
    data: event.data,
  };
}
