import aggregate from '../aggregate/generator';
import { TestWorkspace } from '../testing/test-workspace';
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
    /AS customer-support-service COPY \S+ \/app\/dist\/apps\/customer-support-service dist FROM runtime AS startup/,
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
