import type { Tree } from '@nx/devkit';
import { applyEdits, findNodeAtLocation, getNodeValue, modify, parseTree } from 'jsonc-parser';

const FORMATTING = { insertSpaces: true, tabSize: 2 };

/** Edits a JSON file in place, keeping its comments and the order of its keys. */
export class JsonFile {
  constructor(
    private readonly tree: Tree,
    private readonly path: string,
  ) {}

  get<T>(keys: string[]): T | undefined {
    const root = parseTree(this.text);
    const node = root && findNodeAtLocation(root, keys);
    return node && (getNodeValue(node) as T);
  }

  /** A new key goes before the first one that sorts after it. `undefined` removes the key. */
  set(keys: string[], value: unknown): void {
    if (value === undefined && this.get(keys) === undefined) return;
    const getInsertionIndex = (others: string[]): number => {
      const next = others.findIndex((other) => other > (keys.at(-1) ?? ''));
      return next < 0 ? others.length : next;
    };
    const { text } = this;
    const edits = modify(text, keys, value, { formattingOptions: FORMATTING, getInsertionIndex });
    this.tree.write(this.path, applyEdits(text, edits));
  }

  private get text(): string {
    return this.tree.read(this.path, 'utf-8') ?? '';
  }
}
