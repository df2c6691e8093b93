import type { Log } from '@cleave/shared/application';
import type { LoggerService } from '@nestjs/common';

/** Nest's own chatter at start is for debugging. What a context logs through `Logger` is not. */
const FRAMEWORK = /^(NestFactory|NestApplication|InstanceLoader|RoutesResolver|RouterExplorer)$/;

/** Sends what is written to Nest's `Logger` to the platform's log. */
export function nestLoggerOf(log: Log): LoggerService {
  const at =
    (level: keyof Log) =>
    (message: unknown, ...details: unknown[]): void => {
      const logger = String(details.at(-1));
      // This one reports a failed start, which the host does itself, more briefly.
      if (logger === 'ExceptionHandler') return;
      const fields = { logger, ...(typeof message !== 'string' && { error: message }) };
      const isChatter = level === 'info' && FRAMEWORK.test(logger);
      log[isChatter ? 'debug' : level](fields, String(message));
    };
  return { log: at('info'), warn: at('warn'), error: at('error'), debug: at('debug') };
}
