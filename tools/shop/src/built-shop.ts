import { join } from 'node:path';
import { BuiltApp } from '@cleave/app-harness';
import type { Plugin } from 'esbuild';

/** The production build of the whole shop in one process. */
export function buildShop(plugins: Plugin[] = []): Promise<BuiltApp> {
  return BuiltApp.of('startup', { entryPoints: [join(__dirname, 'monolith.ts')], plugins });
}
