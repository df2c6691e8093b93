import type { Tree } from '@nx/devkit';
import type { Name } from '../names/name';
import type { NextSteps } from '../running/generator';

const DOCKERFILE = 'Dockerfile';
export const COMPOSE = 'docker-compose.yml';

/** Where the first administrator is made and tokens are signed. */
const IDENTITY = 'identity';

type Edit = readonly [place: RegExp, replacement: string];

export function addToDeployment(tree: Tree, app: string, name: Name): NextSteps {
  const target =
    `FROM runtime AS ${app}\nENV OTEL_SERVICE_NAME=${app}\n` +
    `COPY --from=build /app/dist/apps/${app} dist\n\n`;
  const url = `  ${name.constant}_URL: http://${app}:3000\n`;
  return [
    // Above the startup app's, which as the last one is the default.
    ...edit(tree, DOCKERFILE, `add the target ${app}`, [
      [/^(?=FROM runtime AS startup$)/m, target],
    ]),
    ...edit(tree, COMPOSE, `add the service ${app}, and ${name.constant}_URL`, [
      [blockOf('', 'x-settings'), `$&${url}`],
      [blockOf('  ', 'startup'), `$&\n${composeServiceOf(app, name)}`],
    ]),
  ];
}

export function removeFromDeployment(tree: Tree, app: string, name: Name): NextSteps {
  return [
    ...edit(tree, DOCKERFILE, `remove the target ${app}`, [
      [new RegExp(`^FROM \\S+ AS ${app}\\n(?:(?!FROM ).*\\n)*`, 'm'), ''],
    ]),
    ...edit(tree, COMPOSE, `remove the service ${app}, and ${name.constant}_URL`, [
      [new RegExp(`^ +${name.constant}_URL:.*\\n`, 'gm'), ''],
      [new RegExp(`${blockOf('  ', app).source}\\n?`, 'm'), ''],
    ]),
  ];
}

function composeServiceOf(app: string, { kebab, constant }: Name): string {
  const settings =
    kebab === IDENTITY
      ? [
          'ADMIN_EMAIL: ${ADMIN_EMAIL:-}',
          'ADMIN_PASSWORD: ${ADMIN_PASSWORD:-}',
          'STARTUP_URL: http://startup:3000',
        ]
      : [`AUTH_JWKS_URL: http://startup:3000/api/v1/${IDENTITY}/jwks`];
  return [
    `  ${app}:`,
    '    <<: *app',
    '    build:',
    '      context: .',
    `      target: ${app}`,
    '    environment:',
    '      <<: *settings',
    `      ${constant}_DATABASE_URL: \${${constant}_DATABASE_URL:-}`,
    ...settings.map((setting) => `      ${setting}`),
    '',
  ].join('\n');
}

/** A YAML key with all that is indented below it, without the blank lines that follow. */
export function blockOf(indent: string, key: string): RegExp {
  return new RegExp(`^${indent}${key}:.*\\n(?:\\n*${indent} .*\\n)*`, 'm');
}

/** These files are the user's. One that has been rearranged is left alone, and one deleted stays so. */
export function edit(tree: Tree, path: string, task: string, edits: readonly Edit[]): NextSteps {
  const original = tree.read(path, 'utf8');
  if (original === null) return [];
  let text = original.replaceAll('\r\n', '\n');
  for (const [place, replacement] of edits) {
    if (text.search(place) === -1) return [`${path} has a layout of its own, so ${task} by hand.`];
    text = text.replace(place, replacement);
  }
  tree.write(path, original.includes('\r\n') ? text.replaceAll('\n', '\r\n') : text);
  return [];
}
