import { parseCloudEvent, type ShippedEvent } from '../events/cloud-event';
import type { EventLog } from '../events/event-log';
import type { EventStream } from './broker';

/** Waiting does not cure this one. */
class ForeignStreamError extends Error {
  override readonly name: string = 'ForeignStreamError';

  constructor(stream: string) {
    super(
      `The stream ${stream} holds the events of another database, so nothing is shipped. ` +
        'Give this system a BROKER_PREFIX of its own, or delete the stream if it is left over.',
    );
  }
}

/**
 * The position up to which a stream still holds a log, judged by its two ends. Silence counts as
 * loss, which at worst ships events twice.
 */
export async function heldThrough(
  stream: EventStream,
  log: EventLog,
  shipped: number,
): Promise<number> {
  const first = await readUntil(stream, log.source, 'first', 1);
  if (!first) return 0;
  const [ours] = await log.at([first.position]);
  const isPruned = first.position <= (await log.status()).prunedThrough;
  if (!isPruned && ours?.id !== first.id) throw new ForeignStreamError(stream.name);
  if (!first.isOldest) return 0;
  return (await readUntil(stream, log.source, 'last', shipped))?.position ?? 0;
}

/** The first event at or beyond a position, or else the last one before the stream falls silent. */
async function readUntil(
  stream: EventStream,
  source: string,
  from: 'first' | 'last',
  position: number,
): Promise<ShippedEvent | undefined> {
  const reader = await stream.read(from);
  let found: ShippedEvent | undefined;
  while (!found || found.position < position) {
    const messages = await reader.next();
    if (messages.length === 0) break;
    const events = messages.flatMap(({ body }) => parseCloudEvent(body, source) ?? []);
    found = events.find((event) => event.position >= position) ?? events.at(-1) ?? found;
  }
  await reader.close();
  return found;
}
