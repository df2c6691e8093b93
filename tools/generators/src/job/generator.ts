import { join } from 'node:path';
import { Cron } from 'croner';
import { defineGenerator } from '../running/generator';
import { Refusal } from '../running/refusal';
import { Piece, type PieceOptions } from '../use-case/piece';
import { addFiles } from '../workspace/add-files';

const HOURLY = '0 * * * *';

interface Options extends PieceOptions {
  readonly cron?: string;
  readonly everySeconds?: number;
}

export default defineGenerator<Options>((workspace, options) => {
  const job = new Piece(workspace, 'job', options);
  const files = job.render(join(__dirname, 'files'), { schedule: scheduleOf(options) });
  addFiles(workspace, job.context, files);
  return [
    `Write its handler, and check its schedule, in ${job.path}.`,
    'Run npm start. The console lists the job, and can run it at once.',
  ];
});

function scheduleOf({ cron, everySeconds }: Options): string {
  if (everySeconds === undefined) return `cron: ${JSON.stringify(checked(cron ?? HOURLY))}`;
  if (cron !== undefined) throw new Refusal('Give either --cron or --every-seconds, not both.');
  if (!Number.isSafeInteger(everySeconds) || everySeconds < 1) {
    throw new Refusal('--every-seconds must be a whole number from 1 up.');
  }
  return `everySeconds: ${everySeconds}`;
}

function checked(cron: string): string {
  if (everFires(cron)) return cron;
  throw new Refusal(`"${cron}" is not a schedule that ever fires. Write it like "30 2 * * *".`);
}

function everFires(cron: string): boolean {
  try {
    return new Cron(cron).nextRun() !== null;
  } catch {
    return false;
  }
}
