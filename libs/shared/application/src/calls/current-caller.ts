import { Injectable } from '@nestjs/common';
import type { Caller } from '../authorization/caller';
import { activeCall } from './call';

@Injectable()
export class CurrentCaller {
  /** For use cases that are not public: authorization has made sure that there is one. */
  get(): Caller {
    const caller = activeCall()?.caller;
    if (!caller) throw new Error('There is no caller: this code runs for anonymous requests.');
    return caller;
  }
}
