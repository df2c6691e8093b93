import aggregate from '../aggregate/generator';
import { DEFINITION, TestWorkspace } from '../testing/test-workspace';
import { Workspace } from '../workspace/workspace';
import { extract as extractContext } from './extraction';
import extract from './generator';

const STAND_IN = 'apps/startup/src/contexts/customer-support.ts';
const SERVICE = 'apps/customer-support-service';
const name = 'CustomerSupport';

const DOCKERFILE = `FROM node AS runtime

FROM runtime AS startup
COPY --from=build /app/dist/apps/startup dist
`;

const COMPOSE = `x-settings: &settings
  ROLE: all

services:
  startup:
    ports:
      - 3000:3000

  postgres:
    image: postgres
`;

let workspace: TestWorkspace;

const snapshot = (folder = '') =>
  Object.fromEntries(
    workspace.paths
      .filter((path) => path.startsWith(folder))
      .map((path) => [path, workspace.tree.read(path, 'utf8')]),
  );

beforeEach(async () => {
  workspace = await TestWorkspace.with('customer-support', 'billing');
  workspace.write('Dockerfile', DOCKERFILE);
  workspace.write('docker-compose.yml', COMPOSE);
});

it('moves the context into an app of its own, and touches no lib', async () => {
  const [libs, composition] = [snapshot('libs'), workspace.read(STAND_IN)];

  await workspace.run(extract, { name });

  expect(snapshot('libs')).toEqual(libs);
  expect(workspace.read(`${SERVICE}/src/contexts/customer-support.ts`)).toBe(composition);
  expect(workspace.read(`${SERVICE}/src/definition.ts`)).toContain(
    'contexts: [customerSupport], isService: true',
  );
  expect(workspace.read(STAND_IN)).toContain(
    `customerSupport: BoundedContext = extractedContext('customer-support')`,
  );
  expect(workspace.read(STAND_IN)).not.toContain('@acme/customer-support');
});

it('adds an image and a Compose service, and keeps the startup app the default image', async () => {
  await workspace.run(extract, { name });

  expect(workspace.read('Dockerfile')).toMatch(
    /AS customer-support-service ENV OTEL_SERVICE_NAME=customer-support-service COPY \S+ \/app\/dist\/apps\/customer-support-service dist FROM runtime AS startup/,
  );
  expect(workspace.read('docker-compose.yml')).toMatch(
    /CUSTOMER_SUPPORT_URL: http:\/\/customer-support-service:3000 services:.* - 3000:3000 customer-support-service:.*target: customer-support-service.*AUTH_JWKS_URL.* postgres:/,
  );
});

it.each(['\n', '\r\n'])(
  'undoes several extractions in any order, with %j line ends',
  async (end) => {
    for (const file of ['Dockerfile', 'docker-compose.yml']) {
      workspace.write(file, workspace.tree.read(file, 'utf8')!.replaceAll('\n', end));
    }
    const before = snapshot();

    for (const undo of [false, true]) {
      await workspace.run(extract, { name, undo });
      await workspace.run(extract, { name: 'billing', undo });
    }

    expect(snapshot()).toEqual(before);
  },
);

it('lets the other generators add to an extracted context', async () => {
  await workspace.run(extract, { name });
  const standIn = workspace.read(STAND_IN);

  await workspace.run(aggregate, { name: 'ticket', context: name });

  expect(workspace.read('libs/customer-support/web/src/index.ts')).toContain('tickets');
  expect(workspace.read(STAND_IN)).toBe(standIn);
});

it('leaves a rearranged Compose file alone, and says what to add', () => {
  workspace.write('docker-compose.yml', 'services: {}\n');
  workspace.tree.delete('Dockerfile');
  const edited = new Workspace(workspace.tree);

  const steps = extractContext(edited, edited.context('billing'));

  expect(steps).toEqual([
    expect.stringContaining('add the service billing-service, and BILLING_URL'),
  ]);
  expect(workspace.read('docker-compose.yml')).toBe('services: {} ');
});

describe('with plugins and providers', () => {
  const files = {
    [DEFINITION]: `
      import * as search from 'search';
      import { audit } from './audit';
      import { billing } from './contexts/billing';
      import { customerSupport } from './contexts/customer-support';

      const PREFIX = 'acme';
      /** Ours. */
      class PrefixedIds { prefix = PREFIX; }
      const contexts = [billing, customerSupport];
      const providers = [{ provide: 'ids', useClass: PrefixedIds }];

      export const definition = { title: 'Acme', contexts, plugins: [audit], providers, modules: [search.Module] };`,
    'apps/startup/src/audit/index.ts': `export * from './audit';`,
    'apps/startup/src/audit/audit.ts': `export const audit = { name: 'audit', page: join(__dirname, 'page.txt') };`,
    'apps/startup/src/audit/page.txt': 'Entries',
    'apps/startup/src/unrelated.ts': '',
  };
  const edit = (path: string, before: string, after: string) =>
    workspace.write(path, workspace.tree.read(path, 'utf8')!.replace(before, after));
  const undo = () => workspace.run(extract, { name, undo: true });

  beforeEach(() => Object.entries(files).forEach(([path, text]) => workspace.write(path, text)));

  it('gives the service the same, with what they need and no other context', async () => {
    await workspace.run(extract, { name });

    const definition = workspace.read(`${SERVICE}/src/definition.ts`);
    expect(definition).toContain(`import * as search from 'search'; import { audit }`);
    expect(definition).toContain(`const PREFIX = 'acme'; /** Ours. */ class PrefixedIds`);
    expect(definition).toContain('plugins: [audit], providers, modules: [search.Module]');
    expect(definition).not.toContain('billing');
    expect(workspace.read(`${SERVICE}/src/audit/audit.ts`)).toContain(`name: 'audit'`);
    expect(workspace.read(`${SERVICE}/src/audit/page.txt`)).toBe('Entries');
    expect(workspace.tree.exists(`${SERVICE}/src/unrelated.ts`)).toBe(false);
  });

  it('undoes that, also after the startup app has gained more or the copy was formatted', async () => {
    edit(DEFINITION, '[audit]', '[audit, more]');
    const before = snapshot();
    await workspace.run(extract, { name });
    edit(`${SERVICE}/src/definition.ts`, '[audit, more]', '[audit]');
    edit(
      `${SERVICE}/src/audit/audit.ts`,
      `'audit', page: join(__dirname, 'page.txt') }`,
      `"audit",\n page: join(__dirname, 'page.txt'),\n}`,
    );

    await undo();

    expect(snapshot()).toEqual(before);
  });

  it.each([
    ['definition.ts', '[audit]', '[audit, own]', 'own in'],
    ['definition.ts', `'acme'`, `'ac me'`, 'const PREFIX'],
    ['definition.ts', `'search'`, `'other'`, 'search from other'],
    ['audit/audit.ts', 'export', '// Why.\nexport', 'audit/audit.ts'],
    ['audit/page.txt', 'Entries', 'Lines', 'audit/page.txt'],
    ['main.ts', 'runApplication(definition)', 'warmUp()', 'main.ts'],
  ])('does not undo once %s of the service has %s as %j', async (file, before, after, named) => {
    await workspace.run(extract, { name });
    edit(`${SERVICE}/src/${file}`, before, after);

    await expect(undo()).rejects.toThrow(named);
  });

  it('refuses a plugin that would bring another context along', async () => {
    edit(DEFINITION, '[audit]', '[audit(billing)]');

    await expect(workspace.run(extract, { name })).rejects.toThrow('contexts/billing.ts');
  });
});

it('refuses what makes no sense, or would lose code', async () => {
  await expect(workspace.run(extract, { name: 'nothing' })).rejects.toThrow('There is no context');
  await expect(workspace.run(extract, { name, undo: true })).rejects.toThrow('is not extracted');

  await workspace.run(extract, { name });
  await expect(workspace.run(extract, { name })).rejects.toThrow('is extracted already');
  workspace.write(`${SERVICE}/src/mine.ts`, '');
  await expect(workspace.run(extract, { name, undo: true })).rejects.toThrow(
    `${SERVICE}/src/mine.ts`,
  );

  const billing = 'apps/startup/src/contexts/billing.ts';
  workspace.write(billing, `import './mine'; ${workspace.read(billing)}`);
  await expect(workspace.run(extract, { name: 'billing' })).rejects.toThrow('import no other file');
});
