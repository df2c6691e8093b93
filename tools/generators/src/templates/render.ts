import { readdirSync, readFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import ejs from 'ejs';
import { withoutUnusedImports } from './unused-imports';

const SUFFIX = '.template';

/** Generated text by its path, which starts with the layer: `domain/invoices/invoice.ts`. */
export type Files = ReadonlyMap<string, string>;

/**
 * Renders each EJS template below a folder. `__key__` in a path stands for `data.key`. A template
 * may import whatever it might need, and one that comes out blank makes no file.
 */
export function render(folder: string, data: Readonly<Record<string, unknown>>): Files {
  const files = new Map<string, string>();
  for (const template of templatesIn(folder)) {
    const text = ejs.render(readFileSync(template, 'utf8'), data, {
      filename: template,
      cache: true,
    });
    const path = relative(folder, template)
      .replaceAll(sep, '/')
      .slice(0, -SUFFIX.length)
      .replace(/__(\w+?)__/g, (_, key: string) => String(data[key]));
    if (text.trim() !== '') files.set(path, withoutUnusedImports(text));
  }
  return files;
}

function templatesIn(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith(SUFFIX))
    .map((path) => join(folder, path));
}
