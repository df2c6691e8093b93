import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { WORKSPACE_ROOT } from '@cleave/toolkit';
import type { Tree } from '@nx/devkit';
import { createTree } from '@nx/devkit/testing';
import context from '../context/generator';
import type { Generator } from '../running/generator';

/** The files of the platform that generators read. */
const PLATFORM = [
  'libs/shared/application/src/settings/platform-settings.ts',
  'libs/shared/infrastructure/src/migrations/platform-migrations.ts',
];

export const DEFINITION = 'apps/startup/src/definition.ts';

// Prettier cannot be loaded inside Jest.
process.env['NX_SKIP_FORMAT'] = 'true';

/** A workspace in memory, under the scope `@acme`, with no context but those that a test adds. */
export class TestWorkspace {
  readonly tree: Tree = createTree();

  constructor() {
    const paths = { '@acme/shared/domain': ['./libs/shared/domain/src/index.ts'] };
    this.write('tsconfig.base.json', JSON.stringify({ compilerOptions: { paths } }, null, 2));
    this.write(DEFINITION, `export const definition = { title: 'Acme', contexts: [] };\n`);
    for (const path of PLATFORM) this.write(path, readFileSync(join(WORKSPACE_ROOT, path), 'utf8'));
  }

  static async with(...contexts: string[]): Promise<TestWorkspace> {
    const workspace = new TestWorkspace();
    for (const name of contexts) await workspace.run(context, { name });
    return workspace;
  }

  async run<Options>(generator: Generator<Options>, options: Options & object): Promise<void> {
    await generator(this.tree, options);
  }

  write(path: string, text: string): void {
    this.tree.write(path, text);
  }

  /** A file with each run of white space as one space, since nothing has formatted it. */
  read(path: string): string {
    const text = this.tree.read(path, 'utf-8');
    if (text === null) throw new Error(`${path} is missing among:\n${this.paths.join('\n')}`);
    return text.replace(/\s+/g, ' ');
  }

  get paths(): string[] {
    const written = this.tree.listChanges().filter(({ type }) => type !== 'DELETE');
    return written.map(({ path }) => path);
  }
}
