import { readFileSync } from 'node:fs';
import { transform } from '@swc/core';
import type { OnLoadResult, Plugin, PluginBuild } from 'esbuild';
import { locationOf } from './assets';

const RELATIVE_RESOLVE = /\brequire\.resolve\((?=\s*['"`]\.\.?\/)/g;
const OWN_LOCATION = /\b__(dir|file)name\b/;

/** Compiles TypeScript with swc, because esbuild emits no decorator metadata. */
export function swcPlugin(): Plugin {
  const compiled = new Map<string, { source: string; contents: string }>();

  async function load(path: string, build: PluginBuild): Promise<OnLoadResult> {
    // For many small files, this takes a fraction of the time of `readFile`.
    const source = readFileSync(path, 'utf8');
    const cached = compiled.get(path);
    if (cached?.source === source) return { contents: cached.contents };
    try {
      const contents = await compile(source, path, locationOf(path, build));
      compiled.set(path, { source, contents });
      return { contents };
    } catch (error) {
      const [diagnostic] = (error as Error).message.split('Caused by:');
      return { errors: [{ text: diagnostic?.trimEnd() }] };
    }
  }

  return {
    name: 'swc',
    setup: (build) => {
      build.onLoad({ filter: /\.ts$/ }, ({ path }) => load(path, build));
    },
  };
}

/** With a `location`, the paths that the file derives from its own lead to its assets. */
async function compile(
  source: string,
  filename: string,
  location: Record<string, string> | undefined,
): Promise<string> {
  const options = { filename, sourceMaps: 'inline' } as const;
  const text = source.replace(RELATIVE_RESOLVE, '$&__dirname + "/" + ');
  if (!location || !OWN_LOCATION.test(text)) return (await transform(source, options)).code;

  const optimizer = { simplify: false, globals: { vars: location, envs: [] } };
  return (await transform(text, { ...options, jsc: { transform: { optimizer } } })).code;
}
