import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { ScratchWorkspace } from '@cleave/scratch-workspace';
import { VoidRun } from '../figures/validity';
import { type Lab, ROOT } from './lab';

const SOURCES = ['apps', 'libs', 'tools', '.prettierrc'];

/** For the parts that edit or generate code. */
export function copyWorkspace(lab: Lab): ScratchWorkspace {
  const workspace = new ScratchWorkspace();
  lab.defer(() => workspace.remove());
  for (const path of SOURCES) cpSync(join(ROOT, path), workspace.path(path), { recursive: true });
  return workspace;
}

export async function runIn(workspace: ScratchWorkspace, commandLine: string): Promise<void> {
  const command = workspace.run(commandLine);
  if ((await command.exited) !== 0) throw new VoidRun(`${commandLine} failed:\n${command.output}`);
}
