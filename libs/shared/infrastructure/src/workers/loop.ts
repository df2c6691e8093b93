import { asSystem, type Log } from '@cleave/shared/application';

/** How a round of work ended, which decides when the next one starts. */
export type Round =
  | 'more-waiting'
  | 'caught-up'
  | 'idle'
  | { readonly backOffMs: number }
  | { readonly idleForMs: number };

export interface LoopOptions {
  readonly name: string;
  readonly pollMs: number;
  readonly log: Log;
  readonly round: () => Promise<Round>;
}

// After catching up, a loop rests in proportion to the time it worked. A lone event is still
// handled at once, while under load events gather into batches instead of costing a round each.
const REST_PER_WORK = 3;
const MAX_REST_MS = 50;
const MAX_OUTAGE_BACKOFF_MS = 1000;

/** Repeats a round of background work when it is woken, and now and then in case it was not. */
export class Loop {
  private running?: Promise<void>;
  private isStopping = false;
  private wasWoken = false;
  private failures = 0;
  private pause?: { readonly end: () => void; readonly isWakeable: boolean };

  constructor(private readonly options: LoopOptions) {}

  start(): void {
    this.running ??= this.run();
  }

  readonly wake = (): void => {
    this.wasWoken = true;
    if (this.pause?.isWakeable) this.pause.end();
  };

  /** Lets the current round finish. */
  async stop(): Promise<void> {
    this.isStopping = true;
    this.pause?.end();
    await this.running;
  }

  private async run(): Promise<void> {
    while (!this.isStopping) {
      this.wasWoken = false;
      const started = performance.now();
      const round = await this.tryRound();
      if (round === 'more-waiting') continue;
      if (round === 'caught-up') {
        const restMs = Math.min((performance.now() - started) * REST_PER_WORK, MAX_REST_MS);
        await this.wait(restMs, false);
      }
      if (typeof round === 'string') await this.wait(this.options.pollMs, true);
      else if ('idleForMs' in round) await this.wait(round.idleForMs, true);
      else await this.wait(round.backOffMs, false);
    }
  }

  private async tryRound(): Promise<Round> {
    const { name: worker, log, round } = this.options;
    try {
      const outcome = await asSystem(round);
      if (this.failures > 0) log.info({ worker }, 'Worker recovered');
      this.failures = 0;
      return outcome;
    } catch (error) {
      if (this.failures++ === 0) log.warn({ worker, error }, 'Worker interrupted; it keeps trying');
      return { backOffMs: Math.min(25 * 2 ** this.failures, MAX_OUTAGE_BACKOFF_MS) };
    }
  }

  private async wait(ms: number, isWakeable: boolean): Promise<void> {
    if (this.isStopping || (isWakeable && this.wasWoken)) return;
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((end) => {
      timer = setTimeout(end, ms);
      this.pause = { end, isWakeable };
    });
    clearTimeout(timer);
    this.pause = undefined;
  }
}
