import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import type { SchemaDifference } from '@cleave/shared/infrastructure';
import { Refusal } from '../running/refusal';
import type { Context } from '../workspace/context';

/** Runs the context's migrations on a throw-away PostgreSQL, and compares that with its records. */
export async function differenceOf(root: string, context: Context): Promise<SchemaDifference> {
  const index = join(root, context.pathOf('infrastructure', 'index.ts'));
  const child = fork(join(__dirname, 'compare-schema.ts'), [context.name.kebab, index], {
    cwd: root,
    execArgv: ['-r', '@swc-node/register'],
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  });
  let difference: SchemaDifference | undefined;
  let errors = '';
  child.on('message', (message: SchemaDifference) => (difference = message));
  child.stderr?.setEncoding('utf8').on('data', (text: string) => (errors += text));
  await once(child, 'close');
  if (difference) return difference;
  throw new Refusal(`Cannot compare the records with the migrations: ${errors.trim()}`);
}
