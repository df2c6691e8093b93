import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { AppProcess, type AppSettings } from '@cleave/app-harness';
import { startEmbeddedDatabase } from '@cleave/embedded-database';
import type { Victim } from './topology';

/** Starts the parts of a topology, and takes them all down again. */
export class Stage {
  private readonly cleanups: (() => unknown)[] = [];
  private readonly apps = new Map<string, AppProcess>();

  /** Cleanups run last to first. */
  defer(cleanup: () => unknown): void {
    this.cleanups.push(cleanup);
  }

  /** A new PostgreSQL cluster. */
  async database(name: string): Promise<{ url: string; victim: Victim }> {
    const dataDir = await mkdtemp(join(tmpdir(), 'chaos-'));
    this.defer(() => rm(dataDir, { recursive: true, force: true }));
    const { url, stop, restart } = await startEmbeddedDatabase({ dataDir });
    this.defer(stop);
    return { url, victim: { name, kind: 'server', strike: restart } };
  }

  async process(
    name: string,
    main: string,
    settings: AppSettings,
  ): Promise<{ app: AppProcess; victim: Victim }> {
    const app = await AppProcess.prepare(main, settings);
    this.apps.set(name, app);
    this.defer(() => app.stop('SIGKILL'));
    await app.start();
    const strike = async (): Promise<void> => {
      const exitCode = await app.stop('SIGKILL');
      if (exitCode !== null) throw new Error(`${name} had exited by itself, with ${exitCode}.`);
      await app.start();
    };
    return { app, victim: { name, kind: 'process', strike } };
  }

  /** The last lines that each process printed. */
  lastWords(): string[] {
    return [...this.apps].flatMap(([name, { output }]) => [
      `Last output of ${name}:`,
      ...output.trimEnd().split('\n').slice(-5),
    ]);
  }

  async clear(): Promise<void> {
    for (let cleanup; (cleanup = this.cleanups.pop());) await cleanup();
  }
}
