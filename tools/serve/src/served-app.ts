import { join } from 'node:path';
import { bundleOptions } from '@cleave/build';
import { context, type BuildContext } from 'esbuild';
import { AppProcess } from './app-process';

/** An app under development: its incremental build, and the process that runs the latest one. */
export class ServedApp {
  private readonly file: string;
  private builder?: BuildContext;
  private process?: AppProcess;

  constructor(private readonly name: string) {
    this.file = join('dist', 'serve', name, 'main.js');
  }

  /** Whether the app compiles. If not, esbuild has printed the errors. */
  async build(): Promise<boolean> {
    this.builder ??= await context(bundleOptions(this.name, this.file));
    return this.builder.rebuild().then(
      () => true,
      () => false,
    );
  }

  /** Whether the app came up. If not, it has printed the reason. */
  start(env: NodeJS.ProcessEnv = {}): Promise<boolean> {
    this.process = new AppProcess(this.name, this.file, env);
    return this.process.started;
  }

  async stop(): Promise<void> {
    await this.process?.stop();
  }
}
