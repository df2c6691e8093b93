import { Injectable } from '@nestjs/common';
import { Behaviour, BEHAVIOUR_ORDER, type Dispatch } from '../dispatch/behaviour';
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
    return async (request) => {
      const started = performance.now();
      let outcome = 'exception';
      try {
        const result = await next(request);
        outcome = result.ok ? 'ok' : result.failure.code;
        return result;
      } finally {
        const ms = Math.round(performance.now() - started);
        const fields = { context, useCase: name, outcome, ms };
        if (ms >= this.settings.slowCallMs) this.log.warn(fields, 'Slow use case');
        else this.log[level](fields, 'Use case ended');
      }
    };
  }
}
