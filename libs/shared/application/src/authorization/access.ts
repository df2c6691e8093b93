import type { Result } from '@cleave/shared/domain';
import { type Class, Trait } from '../metadata/trait';
import type { Caller } from './caller';

/** A rule that needs the request's content or stored data, such as ownership. See `loadedBy`. */
export interface Policy<Request = never, Loaded = void> {
  check(request: Request, caller: Caller): Result<Loaded> | Promise<Result<Loaded>>;
}

export interface Access {
  readonly isPublic: boolean;
  readonly permissions: readonly string[];
  readonly policies: readonly Class<Policy<never, unknown>>[];
}

const ACCESS = new Trait<Access>();

/** Lets anyone run the use case. */
export function Public(): ClassDecorator {
  return ACCESS.mark({ isPublic: true, permissions: [], policies: [] });
}

/** Lets any signed-in caller run the use case. */
export function SignedIn(): ClassDecorator {
  return Authorize();
}

/** Requires a signed-in caller who has each permission and passes each policy. */
export function Authorize(
  ...requirements: (string | Class<Policy<never, unknown>>)[]
): ClassDecorator {
  return ACCESS.mark({
    isPublic: false,
    permissions: requirements.filter((requirement) => typeof requirement === 'string'),
    policies: requirements.filter((requirement) => typeof requirement !== 'string'),
  });
}

/** `undefined` for a use case that declares nothing. Only the system may run that. */
export function accessOf(useCase: Class): Access | undefined {
  return ACCESS.of(useCase);
}
