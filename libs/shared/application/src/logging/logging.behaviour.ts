import { Injectable } from '@nestjs/common';
import { Behaviour, BEHAVIOUR_ORDER, type Dispatch } from '../dispatch/behaviour';
import { timed } from '../dispatch/timed';
import type { UseCase } from '../dispatch/use-case';
import { PlatformSettings } from '../settings/platform-settings';
import { Log } from './log';

/** Logs how each dispatch ended, never its input. Whoever catches an exception logs its stack. */
@Injectable()
export class LoggingBehaviour extends Behaviour {
  override readonly order: number = BEHAVIOUR_ORDER.logging;

  constructor(
    private readonly log: Log,
    private readonly settings: PlatformSettings,
  ) {
    super();
  }

  wrap(next: Dispatch, { name, context, kind }: UseCase): Dispatch {
    const level = kind === 'command' ? 'info' : 'debug';
    return timed(next, (outcome, ms) => {
      const fields = { context, useCase: name, outcome, ms: Math.round(ms) };
      if (ms >= this.settings.slowCallMs) this.log.warn(fields, 'Slow use case');
      else this.log[level](fields, 'Use case ended');
    });
  }
}
