import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { build, type BuildFailure, type BuildOptions, type Plugin } from 'esbuild';

const SOURCE = join('apps', 'console', 'src');
/** A file's time comes from a coarser clock than ours. */
const CLOCK_SLACK_MS = 1000;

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
      let isUpToDate = (): boolean => false;
      app.onStart(async () => {
        if (isUpToDate()) return undefined;
        const startedAt = Date.now() - CLOCK_SLACK_MS;
        const result = await build(options).catch((failure: unknown) => failure as BuildFailure);
        const inputs = 'metafile' in result && Object.keys(result.metafile?.inputs ?? {});
        isUpToDate = (): boolean => inputs && inputs.every((file) => changedAt(file) < startedAt);
        return { errors: result.errors, warnings: result.warnings };
      });
    },
  };
}

function changedAt(file: string): number {
  return statSync(file, { throwIfNoEntry: false })?.ctimeMs ?? Infinity;
}
