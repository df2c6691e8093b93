import { basename } from 'node:path';
import type { Workspace } from '../workspace/workspace';

const CI_SCRIPT = '.ci/run';
const MARKED_SECTION = /^<!-- sample shop -->$[^]*?^<!-- \/sample shop -->$/gm;
const ROW_OR_ITEM = /^(\||[-*] )/;

interface Removed {
  readonly pages: readonly string[];
  readonly scripts: readonly string[];
}

/** Takes what was removed out of CI, and out of the docs' tables, lists and marked sections. */
export function removeMentions(workspace: Workspace, { pages, scripts }: Removed): void {
  const runsScript = (line: string): boolean =>
    [...line.matchAll(/npm run (?:-\S+ )*([\w:-]+)/g)].some(([, it = '']) => scripts.includes(it));
  const linksToPage = (line: string): boolean =>
    [...line.matchAll(/\]\(([^)#]+)/g)].some(([, it = '']) =>
      pages.includes(`docs/${basename(it)}`),
    );
  const isStale = (line: string): boolean =>
    ROW_OR_ITEM.test(line) && (runsScript(line) || linksToPage(line));

  edit(workspace, CI_SCRIPT, (text) => withoutLines(text, runsScript));
  for (const page of ['README.md', ...workspace.filesIn('docs')].filter((it) =>
    it.endsWith('.md'),
  )) {
    edit(workspace, page, (text) => withoutLines(text.replace(MARKED_SECTION, ''), isStale));
  }
}

function edit({ tree }: Workspace, path: string, change: (text: string) => string): void {
  const text = tree.read(path, 'utf-8');
  if (text !== null && change(text) !== text) tree.write(path, change(text));
}

function withoutLines(text: string, isUnwanted: (line: string) => boolean): string {
  return text
    .split('\n')
    .filter((line) => !isUnwanted(line))
    .join('\n');
}
