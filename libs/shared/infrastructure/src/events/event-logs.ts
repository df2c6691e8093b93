import { Injectable } from '@nestjs/common';
import { Databases } from '../database/databases';
import { type EventFeed, EventLog } from './event-log';

/** Finds the events of a context. */
@Injectable()
export class EventLogs {
  /** The logs of the contexts in this process. */
  readonly local: ReadonlyMap<string, EventLog>;

  constructor(databases: Databases) {
    this.local = new Map(
      databases.all.map((database) => [database.context, new EventLog(database)]),
    );
  }

  feedOf(source: string): EventFeed {
    const log = this.local.get(source);
    if (!log) throw new Error(`The context ${source} does not run in this process.`);
    return log;
  }
}
