import { Name } from '../names/name';
import { isReserved } from '../names/reserved-words';
import { Refusal } from '../running/refusal';
import { parse, variablesIn } from '../syntax/nodes';
import type { Files } from './render';

const UNLIKE_ANY = Name.of('unlike any other thing');

/**
 * The first candidate whose classes and variables stay apart from each other, from keywords and
 * from all that the templates use. An aggregate called `result` cannot be the class `Result`.
 */
export function fittingName(
  candidates: readonly [Name, ...Name[]],
  renderAs: (name: Name) => Files,
): Name {
  const distinctVariables = (name: Name): Set<string> =>
    new Set([...renderAs(name)].flatMap(([path, text]) => variablesIn(parse(path, text))));
  const expected = distinctVariables(UNLIKE_ANY);

  const fitting = candidates.find((name) => {
    const actual = distinctVariables(name);
    const isNewAndReserved = (it: string): boolean => !expected.has(it) && isReserved(it);
    return actual.size === expected.size && ![...actual].some(isNewAndReserved);
  });
  if (fitting) return fitting;
  throw new Refusal(`"${candidates[0].kebab}" clashes with the code around it. Pick another name.`);
}
