import { Injectable } from '@nestjs/common';
import { Mirror } from '../broker/mirror';
import type { Database } from '../database/database';
import { Databases } from '../database/databases';
import { type EventFeed, EventLog } from './event-log';
import { RemoteLogs } from './remote-logs';

/** Finds the events of a context, wherever it runs. */
@Injectable()
export class EventLogs {
  /** The logs of the contexts in this process. */
  readonly local: ReadonlyMap<string, EventLog>;
  readonly mirrors: Mirror[] = [];

  constructor(
    databases: Databases,
    private readonly remote: RemoteLogs,
  ) {
    this.local = new Map(
      databases.all.map((database) => [database.context, new EventLog(database)]),
    );
  }

  feedOf(source: string, subscriber: Database): EventFeed {
    return this.local.get(source) ?? this.remote.get(source) ?? this.mirrorOf(source, subscriber);
  }

  private mirrorOf(source: string, database: Database): Mirror {
    let mirror = this.mirrors.find((it) => it.source === source && it.database === database);
    if (!mirror) this.mirrors.push((mirror = new Mirror(database, source)));
    return mirror;
  }
}
