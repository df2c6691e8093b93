import type { PublishedEvent } from '@cleave/shared/domain';
import fc from 'fast-check';
import { parseCloudEvent, toCloudEvent } from './cloud-event';

const EVENT: PublishedEvent = {
  id: '0198c1de-0000-7000-8000-000000000001',
  source: 'bank',
  position: 8,
  name: 'bank.deposited',
  version: 2,
  aggregateId: 'a',
  occurredAt: '2026-02-28T12:00:00.000Z',
  correlationId: 'b',
  causationId: 'c',
  data: {},
};

const parse = (value: unknown) => parseCloudEvent(Buffer.from(JSON.stringify(value)), 'bank');

it('reads back whatever a log can hold', () => {
  const text = fc.string({ unit: 'grapheme' });
  const fields = fc.record({
    position: fc.integer({ min: 2, max: 10 ** 15 - 1 }),
    aggregateId: text,
    correlationId: text,
    data: fc.json().map((json): unknown => JSON.parse(json)),
  });
  fc.assert(
    fc.property(fields, (varied) => {
      const event = { ...EVENT, ...varied };
      expect(parse(toCloudEvent(event))).toEqual({ ...event, isOldest: false });
    }),
    { seed: 6 },
  );
});

it('marks the first event after those that were pruned', () => {
  expect([6, 7].map((pruned) => parse(toCloudEvent(EVENT, pruned))?.isOldest)).toEqual([
    false,
    true,
  ]);
});

it.each([
  { source: '/ledger' },
  { id: '1' },
  { id: EVENT.id.toUpperCase() },
  { sequence: 8 },
  { sequence: '9'.repeat(16) },
  { time: '2026-02-30T12:00:00.000Z' },
  { time: '0000-01-01T00:00:00.000Z' },
  { dataversion: 2 ** 31 },
  { dataversion: '2' },
  { subject: '\0' },
  { traceparent: {} },
  { data: undefined },
])('refuses %j, which would stop the mirror', (fault) => {
  expect(parse({ ...toCloudEvent(EVENT), ...fault })).toBeUndefined();
});
