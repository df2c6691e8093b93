import { type Class, Trait } from '../metadata/trait';

export type Schedule =
  { readonly cron: string; readonly timeZone?: string } | { readonly everySeconds: number };

export interface JobDefinition {
  readonly name: string;
  readonly context: string;
  readonly schedule: Schedule | 'sample-data';
  readonly command: () => object;
}

type JobOptions = Pick<JobDefinition, 'schedule'> & { readonly name?: string };

const JOB = new Trait<JobOptions>();

/** Runs a command, which takes no input, once per tick across all replicas. Cron is in UTC. */
export function Scheduled(name: string, schedule: Schedule): ClassDecorator {
  return JOB.mark({ name, schedule });
}

/** Runs a command once per database, when `SAMPLE_DATA` is on. */
export function SampleData(): ClassDecorator {
  return JOB.mark({ schedule: 'sample-data' });
}

export function jobOf(type: Class, context: string): JobDefinition | undefined {
  const options = JOB.of(type);
  if (!options) return undefined;
  const { name = `${context}.sample-data`, schedule } = options;
  return { name, context, schedule, command: () => new type() };
}
