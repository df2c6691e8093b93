#!/usr/bin/env node
// Runs straight from the package, where there is no compiler, so it uses nothing but Node itself.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { identityOf } from './identity.mjs';
import { writeWorkspace } from './write-workspace.mjs';

const USAGE = `Usage: cleave new FOLDER [--empty] [--scope NAME]

Writes a workspace that is named after its folder, and installs its dependencies.

  --empty       leave out the sample shop
  --scope NAME  import as @NAME/…; by default the workspace's name`;

const OPTIONS = {
  empty: { type: 'boolean' },
  scope: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
};

function main() {
  const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  const [command, folder] = positionals;
  if (values.help) return console.log(USAGE);
  if (command !== 'new' || positionals.length !== 2) throw new Error(USAGE);

  const identity = identityOf(folder, values.scope);
  if (existsSync(folder) && (statSync(folder).isFile() || readdirSync(folder).length > 0)) {
    throw new Error(`${folder} exists already. Name a new or an empty folder.`);
  }
  writeWorkspace(folder, identity);
  finish(folder, [
    'npm install --include=dev --prefer-offline --no-audit --no-fund --loglevel=error',
    ...(values.empty ? ['npx nx g remove-context --shop'] : []),
    // Another scope makes other lines too long.
    'npm run format',
  ]);
  console.log(`
${identity.title} is ready. Next:
  cd ${folder.includes(' ') ? `"${folder}"` : folder}
  git init
  npm start
  npx nx g context billing`);
}

/** Shows a step's output only if it fails. */
function finish(folder, steps) {
  for (const [index, step] of steps.entries()) {
    console.log(`Running ${step.split(' --include')[0]}…`);
    const options = { cwd: folder, shell: true, encoding: 'utf8' };
    const { status, stdout, stderr } = spawnSync(step, options);
    if (status === 0) continue;
    const left = steps.slice(index).join('\n  ');
    throw new Error(
      `${stdout}${stderr}\nThe files are written. To finish, run in ${folder}:\n  ${left}`,
    );
  }
}

try {
  main();
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
