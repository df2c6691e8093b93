import type { Name } from '../names/name';
import { isReserved } from '../names/reserved-words';
import { callsOf, textOf } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import type { Workspace } from './workspace';

export const LAYERS = ['events', 'domain', 'application', 'infrastructure', 'web'] as const;
export type Layer = (typeof LAYERS)[number];

/** The names that an app's `definition.ts` and `contexts/*.ts` use already. */
const TAKEN_IN_APPS: readonly string[] = [...LAYERS, 'definition', 'defineContext'];

/** Where a bounded context's code is. */
export class Context {
  constructor(
    private readonly workspace: Workspace,
    readonly name: Name,
  ) {}

  get folder(): string {
    return `libs/${this.name.kebab}`;
  }

  get layers(): Layer[] {
    return LAYERS.filter((layer) => this.workspace.tree.exists(this.pathOf(layer, 'index.ts')));
  }

  /** The constant that holds it in an app. */
  get variable(): string {
    const { camel } = this.name;
    return isReserved(camel) || TAKEN_IN_APPS.includes(camel) ? `${camel}Context` : camel;
  }

  /** The files of apps that call `defineContext` for it. */
  get definitions(): SourceFile[] {
    return this.workspace.sourcesIn('apps').filter(({ root }) => {
      const calls = callsOf(root, 'defineContext');
      return calls.some((call) => textOf(call.arguments[0]) === this.name.kebab);
    });
  }

  aliasOf(layer: Layer): string {
    return `${this.workspace.scope}/${this.name.kebab}/${layer}`;
  }

  pathOf(layer: Layer, file: string): string {
    return `${this.folder}/${layer}/src/${file}`;
  }

  /** A layer's files, without its tests. */
  sourcesOf(layer: Layer): SourceFile[] {
    const sources = this.workspace.sourcesIn(`${this.folder}/${layer}/src`);
    return sources.filter(({ path }) => !path.endsWith('.spec.ts'));
  }
}
