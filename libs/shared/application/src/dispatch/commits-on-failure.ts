import { Trait } from '../metadata/trait';

export const COMMITS_ON_FAILURE = new Trait<true>();

/** For the rare command whose refusal has an effect to keep. Exceptions still roll back. */
export function CommitsOnFailure(): ClassDecorator {
  return COMMITS_ON_FAILURE.mark(true);
}
