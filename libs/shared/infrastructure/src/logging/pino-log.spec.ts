import { PlatformSettings, startCall } from '@cleave/shared/application';
import { createLog } from './pino-log';

async function lineOf(fields: object) {
  const lines: string[] = [];
  const log = await createLog(new PlatformSettings(), { write: (line) => lines.push(line) });
  startCall({ correlationId: 'request-1' }, () => log.info(fields, 'Something happened'));
  return lines.join('');
}

describe('the log', () => {
  it('keeps a user’s text on one line, under the correlation id', async () => {
    const name = 'Tea\n{"level":"error"}';

    const line = await lineOf({ name });

    expect(line.trimEnd()).not.toContain('\n');
    expect(JSON.parse(line)).toMatchObject({ level: 'info', correlationId: 'request-1', name });
  });

  it('redacts secrets in fields, in URLs and in what a driver attaches to its errors', async () => {
    const error = Object.assign(new Error('Cannot reach postgres://app:hunter2@db/shop'), {
      parameters: ['hunter2'],
    });

    const line = await lineOf({ password: 'hunter2', request: { refreshToken: 'hunter2' }, error });

    expect(line).not.toContain('hunter2');
    expect(line).toContain('postgres://app:[Redacted]@db/shop');
  });
});
