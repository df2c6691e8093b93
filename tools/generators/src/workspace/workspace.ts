import type { Tree } from '@nx/devkit';
import { Name } from '../names/name';
import { Refusal } from '../running/refusal';
import { JsonFile } from '../syntax/json-file';
import { SourceFile } from '../syntax/source-file';
import { Context } from './context';

const CODE = /\.[cm]?[jt]sx?$/;
const PATHS = ['compilerOptions', 'paths'];

/** The workspace as a generator sees it: with its own changes so far. */
export class Workspace {
  constructor(readonly tree: Tree) {}

  /** The start of every alias, with its `@`. */
  get scope(): string {
    const shared = this.aliasesInto('libs/shared/domain')[0];
    if (!shared) throw new Refusal('tsconfig.base.json has no alias for libs/shared/domain.');
    return shared.replace('/shared/domain', '');
  }

  /** Every context, whichever app runs it. */
  get contexts(): Context[] {
    return this.tree
      .children('libs')
      .filter((folder) => folder !== 'shared')
      .map((folder) => new Context(this, Name.of(folder)))
      .filter((context) => context.layers.length > 0);
  }

  /** The context that the user means, in any case style. */
  context(given: string): Context {
    const { kebab } = Name.parse(given, 'a context');
    const { contexts } = this;
    const context = contexts.find(({ name }) => name.kebab === kebab);
    if (context) return context;
    const known = contexts.map(({ name }) => name.kebab).join(', ');
    throw new Refusal(`There is no context "${kebab}". The contexts are: ${known}.`);
  }

  /** The aliases that name a file below the folder. */
  aliasesInto(folder: string): string[] {
    const paths = this.json('tsconfig.base.json').get<Record<string, string[]>>(PATHS) ?? {};
    return Object.entries(paths)
      .filter(([, [file = '']]) => file.replace(/^\.\//, '').startsWith(`${folder}/`))
      .map(([alias]) => alias);
  }

  /** Deletes a folder, and the aliases into it. */
  removeFolder(folder: string): void {
    for (const alias of this.aliasesInto(folder)) this.setAlias(alias, undefined);
    this.tree.delete(folder);
  }

  /** `undefined` removes the alias. */
  setAlias(alias: string, file: string | undefined): void {
    this.json('tsconfig.base.json').set([...PATHS, alias], file && [`./${file}`]);
  }

  source(path: string): SourceFile {
    return new SourceFile(this.tree, path);
  }

  json(path: string): JsonFile {
    return new JsonFile(this.tree, path);
  }

  /** Every file below a folder, at any depth. */
  filesIn(folder: string): string[] {
    return this.tree
      .children(folder)
      .filter((child) => child !== 'node_modules')
      .map((child) => `${folder}/${child}`)
      .flatMap((path) => (this.tree.isFile(path) ? [path] : this.filesIn(path)));
  }

  sourcesIn(folder: string): SourceFile[] {
    const paths = this.filesIn(folder).filter((path) => CODE.test(path));
    return paths.map((path) => this.source(path));
  }

  /** All code of the workspace, the root's configuration included, but for these folders. */
  sourcesOutside(folders: readonly string[]): SourceFile[] {
    const configuration = this.tree.children('').filter((path) => CODE.test(path));
    return [
      ...configuration.map((path) => this.source(path)),
      ...['apps', 'libs', 'tools'].flatMap((folder) => this.sourcesIn(folder)),
    ].filter(({ path }) => !folders.some((folder) => path.startsWith(`${folder}/`)));
  }
}
