import { startEmbeddedDatabase, type EmbeddedDatabase } from '@cleave/embedded-database';
import { Changes } from './changes';
import { ServedApp } from './served-app';
import { readSettings } from './settings';

/** Runs apps, restarts them on every change, and keeps the embedded database up meanwhile. */
export class DevRunner {
  private readonly apps: ServedApp[];
  private database?: Promise<EmbeddedDatabase>;
  private isStopping = false;

  constructor(appNames: readonly string[]) {
    this.apps = appNames.map((name) => new ServedApp(name));
  }

  /** Returns only if the first start fails. Later failures wait for the change that mends them. */
  async run(): Promise<void> {
    const changes = await Changes.watch();
    const [isBuilt, env] = await Promise.all([this.build(), this.startDatabase()]);
    if (!isBuilt || !(await this.start(env))) return;

    for (;;) {
      await changes.next();
      await this.reload();
    }
  }

  async stop(): Promise<void> {
    this.isStopping = true;
    await Promise.all(this.apps.map((app) => app.dispose()));
    const database = await this.database?.catch(() => undefined);
    await database?.stop();
  }

  /** The apps find the running server through DATA_DIR, and share it. */
  private async startDatabase(): Promise<NodeJS.ProcessEnv> {
    const { DATABASE_URL, DATA_DIR = '.cleave', NODE_ENV, SAMPLE_DATA } = readSettings();
    if (this.isStopping || DATABASE_URL || NODE_ENV === 'production') return {};
    this.database = startEmbeddedDatabase({ dataDir: DATA_DIR });
    const { isNew } = await this.database;
    return isNew && !SAMPLE_DATA ? { SAMPLE_DATA: 'true' } : {};
  }

  private async reload(): Promise<void> {
    if (!(await this.build())) {
      console.error('The build failed. The previous one keeps running.');
      return;
    }
    console.log('Restarting…');
    await Promise.all(this.apps.map((app) => app.stop()));
    // Not awaited, so that the next change can replace an app that hangs while starting.
    void this.start();
  }

  private build(): Promise<boolean> {
    return allSucceed(this.apps.map((app) => app.build()));
  }

  private async start(env?: NodeJS.ProcessEnv): Promise<boolean> {
    return !this.isStopping && allSucceed(this.apps.map((app) => app.start(env)));
  }
}

async function allSucceed(attempts: Promise<boolean>[]): Promise<boolean> {
  return (await Promise.all(attempts)).every(Boolean);
}
