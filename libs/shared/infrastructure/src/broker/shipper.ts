import type { Log } from '@cleave/shared/application';
import { ok } from '@cleave/shared/domain';
import { sql } from '../database/sql';
import { Checkpoint } from '../events/checkpoint';
import { toCloudEvent } from '../events/cloud-event';
import type { EventLog } from '../events/event-log';
import { underLease } from '../workers/lease';
import type { Round } from '../workers/loop';
import type { Broker, EventStream } from './broker';
import { heldThrough } from './stream-audit';
import { StreamWorker } from './stream-worker';

const BATCH_SIZE = 500;
const CONFIRM_TIMEOUT_MS = 30_000;

/** No subscription can have this name. */
const checkpointNameOf = ({ source }: EventLog): string => `${source}:broker`;

/** How far a log has reached the broker. */
export function shippingOf(log: EventLog): Checkpoint {
  return new Checkpoint(log.database, checkpointNameOf(log));
}

/** `undefined` for a log that has never been shipped. */
export async function shippedThrough(log: EventLog): Promise<number | undefined> {
  const [checkpoint] = await log.database.query<{ position: number }>(sql`
    SELECT position FROM ${log.database.qualified('checkpoints')}
    WHERE subscription = ${checkpointNameOf(log)}`);
  return checkpoint?.position;
}

/** Copies a log to its stream: in order, at least once, and from one replica at a time. */
export class Shipper extends StreamWorker {
  private readonly checkpoint: Checkpoint;

  constructor(
    broker: Broker,
    private readonly events: EventLog,
    private readonly log: Log,
  ) {
    super(broker, events.source);
    this.checkpoint = shippingOf(events);
  }

  /** The log is the truth. What the broker has lost since it confirmed it is shipped again. */
  protected async prepare(stream: EventStream): Promise<void> {
    const { position: shipped } = await this.checkpoint.read();
    const exists = await stream.exists();
    const held = exists ? await heldThrough(stream, this.events, shipped) : 0;
    if (held < shipped) {
      this.log.warn({ stream: stream.name, held, shipped }, 'Shipping lost events again');
      await this.checkpoint.moveTo(held);
    }
    // Only now, or another replica could put later events first in the new stream.
    if (!exists) await stream.create();
  }

  protected async work(stream: EventStream): Promise<Round> {
    const { position } = await this.checkpoint.read();
    const { events, through, head, prunedThrough } = await this.events.read(position, BATCH_SIZE);
    if (through <= position) {
      if (await stream.exists()) return 'idle';
      throw new Error(`The stream ${stream.name} is gone.`);
    }

    const { database } = this.events;
    const lease = { server: database.server, timeoutMs: CONFIRM_TIMEOUT_MS };
    const round = await database.transaction((transaction) =>
      underLease(transaction, lease, async () => {
        const isOurs = await this.checkpoint.claimAt(position, { movingTo: through });
        if (!isOurs) return ok<Round>('idle');
        await stream.append(events.map((event) => toCloudEvent(event, prunedThrough)));
        return ok<Round>(through < head ? 'more-waiting' : 'caught-up');
      }),
    );
    return round.orThrow();
  }
}
