import { basename, resolve } from 'node:path';
import { manifest } from './template.mjs';

/** The package name, the title and the import scope of a workspace in this folder. */
export function identityOf(folder, givenScope) {
  const words = wordsOf(basename(resolve(folder)), 'a workspace');
  const scope = `@${(givenScope ? wordsOf(givenScope.replace(/^@/, ''), 'a scope') : words).join('-')}`;
  const packages = Object.keys({ ...manifest.dependencies, ...manifest.devDependencies });
  if (packages.some((name) => name.startsWith(`${scope}/`))) {
    throw new Error(
      `The workspace's dependencies use the scope ${scope}. Give another as --scope.`,
    );
  }
  const title = words.map((word) => word[0].toUpperCase() + word.slice(1)).join(' ');
  return { name: words.join('-'), title, scope };
}

function wordsOf(text, role) {
  if (!/^[a-z\d][a-z\d ._-]{0,59}$/i.test(text)) {
    throw new Error(
      `"${text}" cannot name ${role}. Use up to 60 letters a to z, digits and hyphens, like my-shop.`,
    );
  }
  const spaced = text.replace(/([a-z\d])([A-Z])/g, '$1 $2');
  return spaced.toLowerCase().match(/[a-z\d]+/g);
}
