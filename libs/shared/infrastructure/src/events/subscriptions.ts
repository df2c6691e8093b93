import type {
  Subscriber,
  SubscriptionBehaviour,
  SubscriptionDefinition,
} from '@cleave/shared/application';
import { Injectable } from '@nestjs/common';
import type { Database } from '../database/database';
import { Databases } from '../database/databases';
import { Checkpoint } from './checkpoint';
import { Delivery } from './delivery';
import type { EventFeed } from './event-log';
import { EventLogs } from './event-logs';
import { startReading } from './first-start';
import { Parking } from './parking';

/** A subscription with everything that it reads and writes. */
export interface LiveSubscription extends SubscriptionDefinition {
  readonly subscriber: Subscriber;
  readonly database: Database;
  readonly feed: EventFeed;
  readonly checkpoint: Checkpoint;
  readonly parking: Parking;
  readonly delivery: Delivery;
}

/** The subscriptions of the contexts in this process. */
@Injectable()
export class Subscriptions {
  private sorted: readonly LiveSubscription[] = [];

  constructor(
    private readonly databases: Databases,
    private readonly logs: EventLogs,
  ) {}

  /** In the order of their names. */
  get all(): readonly LiveSubscription[] {
    return this.sorted;
  }

  find(name: string): LiveSubscription | undefined {
    return this.sorted.find((subscription) => subscription.name === name);
  }

  async add(
    definition: SubscriptionDefinition,
    subscriber: Subscriber,
    behaviours: readonly SubscriptionBehaviour[],
  ): Promise<void> {
    const { name, context, source } = definition;
    const database = this.databases.of(context);
    const feed = await startReading(this.logs.feedOf(source, database), definition, database);
    const added = {
      ...definition,
      subscriber,
      database,
      feed,
      checkpoint: new Checkpoint(database, name),
      parking: new Parking(database, name),
      delivery: new Delivery(definition, subscriber, behaviours),
    };
    this.sorted = [...this.sorted, added].sort((left, right) => (left.name < right.name ? -1 : 1));
  }
}
