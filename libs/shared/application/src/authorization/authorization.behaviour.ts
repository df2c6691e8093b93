import { fail, type Failure, forbidden, unauthenticated } from '@cleave/shared/domain';
import { Injectable } from '@nestjs/common';
import { type Call, currentCall } from '../calls/call';
import { Behaviour, BEHAVIOUR_ORDER, type Dispatch } from '../dispatch/behaviour';
import type { UseCase } from '../dispatch/use-case';
import { type Access, accessOf } from './access';
import { SYSTEM } from './caller';

@Injectable()
export class AuthorizationBehaviour extends Behaviour {
  override readonly order: number = BEHAVIOUR_ORDER.authorization;

  override appliesTo({ type }: UseCase): boolean {
    return !accessOf(type)?.isPublic;
  }

  wrap(next: Dispatch, { type }: UseCase): Dispatch {
    const access = accessOf(type);
    return (request) => {
      const refusal = refusalOf(currentCall(), access);
      return refusal ? Promise.resolve(fail(refusal)) : next(request);
    };
  }
}

function refusalOf({ caller, tokenFailure }: Call, access?: Access): Failure | undefined {
  if (!caller) {
    return (
      tokenFailure ??
      unauthenticated('sign-in-required', 'Send an access token as "Authorization: Bearer".')
    );
  }
  if (caller === SYSTEM) return undefined;
  if (!access) return forbidden('internal-use-case', 'Only the application itself may do this.');
  const missing = access.permissions.find((permission) => !caller.can(permission));
  return missing === undefined
    ? undefined
    : forbidden('permission-required', `This needs the permission ${missing}.`);
}
