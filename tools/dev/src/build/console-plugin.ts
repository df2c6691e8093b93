import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { build, type BuildFailure, type BuildOptions, type Plugin } from 'esbuild';

const SOURCE = join('apps', 'console', 'src');
/** A file's time comes from a coarser clock than ours. */
const CLOCK_SLACK_MS = 1000;

interface Built {
  readonly inputs: readonly string[];
  readonly startedAt: number;
}

/** Builds the console into a folder along with the app, unless `apps/console` is gone. */
export function consolePlugin(outdir: string): Plugin {
  const options: BuildOptions = {
    entryPoints: ['main.tsx', 'index.html', 'icon.svg'].map((file) => join(SOURCE, file)),
    outdir,
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2023',
    loader: { '.html': 'copy', '.svg': 'copy', '.woff2': 'file' },
    assetNames: '[name]',
    logLevel: 'silent',
    metafile: true,
  };
  return {
    name: 'console',
    setup: (app) => {
      if (!existsSync(SOURCE)) return;
      let last: Built | undefined;
      app.onStart(async () => {
        if (last && isUpToDate(last)) return undefined;
        const startedAt = Date.now() - CLOCK_SLACK_MS;
        const result = await build(options).catch((failure: unknown) => failure as BuildFailure);
        const metafile = 'metafile' in result ? result.metafile : undefined;
        last = metafile && { inputs: Object.keys(metafile.inputs), startedAt };
        return { errors: result.errors, warnings: result.warnings };
      });
    },
  };
}

function isUpToDate({ inputs, startedAt }: Built): boolean {
  return inputs.every(
    (file) => (statSync(file, { throwIfNoEntry: false })?.ctimeMs ?? Infinity) < startedAt,
  );
}
