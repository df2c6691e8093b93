import type { Dispatch, JobRunView, Log } from '@cleave/shared/application';
import { ok } from '@cleave/shared/domain';
import { isConcurrentChange, isOutage } from '../database/database-errors';
import { describeError } from '../workers/describe-error';
import { TimeoutError, underLease } from '../workers/lease';
import type { Round } from '../workers/loop';
import type { JobRow } from './job-row';
import { nextTick } from './schedule';

const RETRY_MS = 500;
const MAX_DETAIL_LENGTH = 2000;

type Outcome = { readonly json: string | undefined } | { readonly error: unknown };

export interface JobRunnerOptions {
  readonly dispatch: Dispatch;
  readonly log: Log;
  readonly timeoutMs: number;
  readonly pollMs: number;
}

/** Runs a job's command in the transaction that moves its schedule on, so a tick counts once. */
export class JobRunner {
  constructor(
    private readonly row: JobRow,
    private readonly options: JobRunnerOptions,
  ) {}

  async round(): Promise<Round> {
    const { timeoutMs, pollMs } = this.options;
    const dueInMs = await this.row.msUntilDue();
    if (dueInMs > 0) return { idleForMs: Math.min(dueInMs, pollMs) };

    const { database } = this.row;
    let startedAt: Date | undefined;
    const started = performance.now();
    try {
      await database.transaction((transaction) =>
        underLease(transaction, { server: database.server, timeoutMs }, async () => {
          startedAt = await this.row.claim();
          if (startedAt) await this.record(await this.runCommand(), startedAt, started);
          return ok();
        }),
      );
    } catch (error) {
      if (!(error instanceof TimeoutError) || !startedAt) throw error;
      await this.record({ error }, startedAt, started);
    }
    return startedAt ? 'more-waiting' : { idleForMs: RETRY_MS };
  }

  private async runCommand(): Promise<Outcome> {
    const { database, job } = this.row;
    try {
      // Nested, so that a failed command is undone while its failure can still be recorded.
      const result = await database.transaction(async () =>
        (await this.options.dispatch(job.command())).map((value) => JSON.stringify(value)),
      );
      return { json: result.orThrow() };
    } catch (error) {
      return { error };
    }
  }

  private async record(outcome: Outcome, startedAt: Date, started: number): Promise<void> {
    const { name, schedule } = this.row.job;
    const durationMs = Math.round(performance.now() - started);
    const endedAt = startedAt.getTime() + durationMs;
    const finish = (
      run: Pick<JobRunView, 'outcome' | 'detail'>,
      isRetried = false,
    ): Promise<void> =>
      this.row.finish(
        { startedAt, durationMs, ...run },
        isRetried ? new Date(endedAt + RETRY_MS) : nextTick(schedule, new Date(endedAt)),
      );

    if ('json' in outcome) {
      return finish({ outcome: 'succeeded', detail: outcome.json?.slice(0, MAX_DETAIL_LENGTH) });
    }
    const { error } = outcome;
    const isRetried = isOutage(error) || isConcurrentChange(error);
    if (!isRetried) this.options.log.error({ job: name, error }, 'Job failed');
    return finish({ outcome: 'failed', detail: describeError(error) }, isRetried);
  }
}
