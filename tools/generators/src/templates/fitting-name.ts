import { Name } from '../names/name';
import { isReserved } from '../names/reserved-words';
import { Refusal } from '../running/refusal';
import { parse, variablesIn } from '../syntax/nodes';
import type { Files } from './render';

const UNLIKE_ANY = Name.of('unlike any other thing');

/**
 * Renders under the first name whose classes and variables stay apart from each other, from
 * keywords and from all that the templates use. An aggregate `result` cannot be the class `Result`.
 */
export function renderWithFittingName(
  candidates: readonly [Name, ...Name[]],
  renderAs: (name: Name) => Files,
): { name: Name; files: Files } {
  // Where two names become one, there are fewer than under a name that clashes with nothing.
  const expected = variablesOf(renderAs(UNLIKE_ANY));
  for (const name of candidates) {
    const files = renderAs(name);
    const actual = variablesOf(files);
    const hasReserved = [...actual].some((it) => !expected.has(it) && isReserved(it));
    if (actual.size === expected.size && !hasReserved) return { name, files };
  }
  throw new Refusal(`"${candidates[0].kebab}" clashes with the code around it. Pick another name.`);
}

function variablesOf(files: Files): Set<string> {
  return new Set([...files].flatMap(([path, text]) => variablesIn(parse(path, text))));
}
