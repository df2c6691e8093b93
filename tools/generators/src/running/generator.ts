import { formatFiles, type GeneratorCallback, logger, type Tree } from '@nx/devkit';
import { Workspace } from '../workspace/workspace';

/** What the user should know or do next, one sentence each. */
export type NextSteps = readonly string[];

export type Generate<Options> = (
  workspace: Workspace,
  options: Options,
) => NextSteps | Promise<NextSteps>;

export type Generator<Options> = (tree: Tree, options: Options) => Promise<GeneratorCallback>;

/** Nx holds every change in memory until the generator returns, and drops them if it throws. */
export function defineGenerator<Options>(generate: Generate<Options>): Generator<Options> {
  return async (tree, options) => {
    const nextSteps = await generate(new Workspace(tree), options);
    await formatFiles(tree);
    // Nx calls this once the files are written, and not at all in a dry run.
    return () => {
      logger.log(['', 'Next:', ...nextSteps.map((step) => `  - ${step}`)].join('\n'));
    };
  };
}
