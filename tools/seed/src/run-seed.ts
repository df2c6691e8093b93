import { execFile } from 'node:child_process';
import { join, resolve } from 'node:path';
import { ADMINISTRATOR_LOGIN, type AppSettings } from '@cleave/app-harness';

export interface SeedRun {
  readonly exitCode: number | null;
  readonly output: string;
}

/** Runs the seed command in a process of its own, by default as an `AppProcess`'s administrator. */
export function runSeed(args: readonly string[], settings: AppSettings = {}): Promise<SeedRun> {
  const { email, password } = ADMINISTRATOR_LOGIN;
  const env = { ...process.env, ADMIN_EMAIL: email, ADMIN_PASSWORD: password, ...settings };
  const command = ['-r', '@swc-node/register', join(__dirname, 'main.ts'), ...args];
  const cwd = resolve(__dirname, '../../..');
  return new Promise((done) => {
    const child = execFile(process.execPath, command, { cwd, env }, (_error, stdout, stderr) =>
      done({ exitCode: child.exitCode, output: stdout + stderr }),
    );
  });
}
