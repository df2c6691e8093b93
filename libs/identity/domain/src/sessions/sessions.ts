import { Repository } from '@cleave/shared/domain';
import type { Session } from './session';

export abstract class Sessions extends Repository<Session> {
  /** Answers how many there were. */
  abstract deleteExpired(now: Date): Promise<number>;
}
