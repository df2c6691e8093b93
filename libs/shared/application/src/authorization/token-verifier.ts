import type { Result } from '@cleave/shared/domain';
import type { JSONWebKeySet } from 'jose';
import type { Caller } from './caller';

export abstract class TokenVerifier {
  abstract verify(token: string): Result<Caller> | Promise<Result<Caller>>;

  /** Called by the context that signs tokens in this process. `AUTH_JWKS_URL` takes precedence. */
  abstract trust(keys: JSONWebKeySet): void;
}
