import type { SubscriptionDefinition } from '@cleave/shared/application';
import { Mirror } from '../broker/mirror';
import type { Database } from '../database/database';
import { sql } from '../database/sql';
import { Checkpoint } from './checkpoint';
import type { EventFeed } from './event-log';

/**
 * Gives a new subscription its checkpoint, and answers the feed as that subscription is to see it.
 * A mirror cannot tell where its source's log ends now, so there "now" is kept as a time.
 */
export async function startReading(
  feed: EventFeed,
  { name, from }: SubscriptionDefinition,
  database: Database,
): Promise<EventFeed> {
  const checkpoints = database.qualified('checkpoints');
  if (from === 'now' && feed instanceof Mirror) {
    await database.execute(sql`
      INSERT INTO ${checkpoints} (subscription, position, skips_before)
      VALUES (${name}, ${(await feed.status()).head}, ${new Date()}) ON CONFLICT DO NOTHING`);
  }
  await new Checkpoint(database, name).createIfMissing(async () =>
    from === 'now' ? (await feed.status()).head : 0,
  );
  const [start] = await database.query<{ time: Date | null }>(
    sql`SELECT skips_before AS time FROM ${checkpoints} WHERE subscription = ${name}`,
  );
  return start?.time ? since(start.time.toISOString(), feed) : feed;
}

function since(time: string, feed: EventFeed): EventFeed {
  return {
    server: feed.server,
    at: (positions) => feed.at(positions),
    status: () => feed.status(),
    positionOf: (eventId) => feed.positionOf(eventId),
    read: async (...range) => {
      const slice = await feed.read(...range);
      return { ...slice, events: slice.events.filter(({ occurredAt }) => occurredAt >= time) };
    },
  };
}
