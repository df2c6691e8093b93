import { fork, type ChildProcess } from 'node:child_process';
import { join } from 'node:path';

const SHUTDOWN_LIMIT_MS = 30_000;

/** One run of a built app. */
export class AppProcess {
  /** True once the app says that it is ready; false if it exits first. */
  readonly started: Promise<boolean>;
  private readonly exited: Promise<void>;
  private readonly child: ChildProcess;
  private isStopping = false;

  constructor(name: string, file: string, env: NodeJS.ProcessEnv) {
    this.child = fork(file, {
      env: { ...process.env, ...env },
      execArgv: ['--enable-source-maps', '--require', join(__dirname, 'stop-with-runner.cjs')],
      stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
      // Ctrl-C goes to the runner alone, which then stops the app and the database in that order.
      detached: process.platform !== 'win32',
    });
    this.exited = new Promise((resolve) => this.child.once('exit', () => resolve()));
    this.started = new Promise((resolve) => {
      this.child.on('message', (message) => message === 'ready' && resolve(true));
      this.child.once('exit', () => resolve(false));
    });
    this.child.once('exit', (code, signal) => {
      if (!this.isStopping)
        console.error(`The ${name} app exited with ${signal ?? `code ${code}`}.`);
    });
  }

  /** Lets the app finish its requests, and kills it only if it hangs. */
  async stop(): Promise<void> {
    this.isStopping = true;
    if (this.child.connected) this.child.disconnect();
    const timer = setTimeout(() => this.child.kill('SIGKILL'), SHUTDOWN_LIMIT_MS);
    await this.exited;
    clearTimeout(timer);
  }
}
