/** A first page for the new workspace, with a link to each page of `docs/` among its files. */
export function readmeOf({ title, scope }, files) {
  const pages = files
    .filter(([path]) => /^docs\/[^/]+\.md$/.test(path))
    .map(([path, text]) => `- [${/^# (.+)/m.exec(text)?.[1] ?? path}](${path})`);

  return `# ${title}

A backend on Nx, NestJS and PostgreSQL, started from the Cleave template. It runs as one process. Its bounded contexts, in \`libs/\`, talk to each other only through events.

\`\`\`sh
npm start    # serves http://localhost:3000, with the API at /docs and the console at /console
npm test
npm run lint
npm run typecheck
\`\`\`

You need only Node. The first start sets up an embedded PostgreSQL in \`.cleave/\`, and prints the administrator's password.

To add a context, whose layers you then import as \`${scope}/billing/domain\` and so on:

\`\`\`sh
npx nx g context billing --aggregate=invoice --fields="title:string,total:money"
\`\`\`

## Documentation

${pages.join('\n')}

The code that came from the template is under the licence in \`LICENSE-CLEAVE\`.
`;
}
