import { freePort } from '@cleave/embedded-database';
import type { NewWorkspace } from './new-workspace';

/**
 * Does what a page says, and answers what its reader sees in the second terminal. A `ts` block
 * replaces the file that its first line names.
 */
export async function followPage(workspace: NewWorkspace, page: string) {
  const port = await freePort();
  const steps = workspace.read(page).matchAll(/^```(sh|ts)\n([^]*?)^```$|^Stop the app\b/gm);
  let app: Awaited<ReturnType<NewWorkspace['start']>> | undefined;
  let seen = '';
  // Each block gets a new shell, so its variables and functions are carried over in a file.
  await workspace.run('touch ../terminal');

  for (const [, language, code = ''] of steps) {
    if (!language) await app!.stop();
    else if (code === 'npm start\n') app = await workspace.start(port);
    else if (language === 'ts') workspace.write(/^\/\/ (\S+)/.exec(code)![1]!, code);
    else {
      const script = code.replaceAll(':3000', `:${port}`);
      const keep = '{ declare -f; declare -p | grep -E "^declare -- [A-Z]+="; } > ../terminal';
      seen += await workspace.run(`source ../terminal\n${script}\n${keep}`);
    }
  }
  await app?.stop();
  return seen;
}
