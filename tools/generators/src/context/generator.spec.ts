import { parse } from '../syntax/nodes';
import { DEFINITION, TestWorkspace } from '../testing/test-workspace';
import { Workspace } from '../workspace/workspace';
import removeContext from '../remove-context/generator';
import context from './generator';

it('makes five tagged projects with aliases, and lists them in the startup app', async () => {
  const workspace = await TestWorkspace.with('Customer Support');

  for (const layer of ['events', 'domain', 'application', 'infrastructure', 'web']) {
    const project = JSON.parse(workspace.read(`libs/customer-support/${layer}/project.json`));
    expect(project.tags).toEqual(['context:customer-support', `layer:${layer}`]);
    expect(workspace.read('tsconfig.base.json')).toContain(`"@acme/customer-support/${layer}"`);
  }
  expect(workspace.read(DEFINITION)).toContain('contexts: [customerSupport]');
  expect(workspace.read('apps/startup/src/contexts/customer-support.ts')).toContain(
    "defineContext('customer-support', {events, application, infrastructure, web})",
  );
});

it.each(['class', 'events', 'definition'])('gives the context %s a free variable', async (name) => {
  const workspace = await TestWorkspace.with(name);

  expect(workspace.read(DEFINITION)).toContain(`contexts: [${name}Context]`);
});

it.each([
  ['Shared', 'belongs to the platform'],
  ['client', 'belongs to the platform'],
  ['ops', '/api/v1/ops'],
  ['public', 'PostgreSQL'],
  ['pg_stats', 'PostgreSQL'],
  ['database', 'DATABASE_URL'],
  ['billing database', '_DATABASE_URL'],
  ['x'.repeat(41), 'more than 40 characters'],
  ['checkpoints', '--aggregate'],
])('refuses %s', async (name, reason) => {
  await expect(new TestWorkspace().run(context, { name })).rejects.toThrow(reason);
});

it('refuses a taken name in another spelling', async () => {
  const workspace = await TestWorkspace.with('area 51');

  await expect(workspace.run(context, { name: 'Area51' })).rejects.toThrow('libs/area-51 exists');
});

describe.each([
  ['double quotes, no semicolons', 'import {a} from "./a"\nexport const d = {"contexts": [a]}'],
  ['comments', "import { a } from './a'; // a\nconst d = { contexts: [\n// [x]\na, // first\n] };"],
  [
    'a comment and no last comma',
    "import { a } from './a';\nconst d = { contexts: [\na // one\n] };",
  ],
  [
    'a constant',
    "import { a } from './a';\nconst all = [a] as const;\nconst d = { contexts: all };",
  ],
  [
    'shorthand and CRLF',
    "import { a } from './a';\r\nconst contexts = [a];\r\nconst d = { contexts };",
  ],
])('in a definition with %s', (_, text) => {
  const listed = ({ tree }: TestWorkspace) => {
    const { elements } = new Workspace(tree).source(DEFINITION).arrayOf('contexts');
    return elements.map((element) => element.getText());
  };

  it('adds a context and removes it again', async () => {
    const workspace = new TestWorkspace();
    workspace.write(DEFINITION, text);

    await workspace.run(context, { name: 'billing' });
    expect(listed(workspace)).toEqual(['a', 'billing']);
    expect(parse(DEFINITION, workspace.tree.read(DEFINITION, 'utf-8')!)).toHaveProperty(
      'parseDiagnostics',
      [],
    );

    await workspace.run(removeContext, { name: 'billing' });
    expect(listed(workspace)).toEqual(['a']);
    expect(workspace.read(DEFINITION).replace(/[\s,]/g, '')).toBe(text.replace(/[\s,]/g, ''));
  });
});

it('keeps the comments of tsconfig.base.json', async () => {
  const workspace = new TestWorkspace();
  workspace.write('tsconfig.base.json', `// Ours.\n${workspace.read('tsconfig.base.json')}`);

  await workspace.run(context, { name: 'billing' });

  expect(workspace.read('tsconfig.base.json')).toMatch(/^\/\/ Ours\..*"@acme\/billing\/web"/);
});
