import {
  AggregateRoot,
  fail,
  type Failure,
  ok,
  type Result,
  unauthenticated,
} from '@cleave/shared/domain';
import type { User } from '../users/user';

export const SESSION_LIMITS = { idleDays: 30, spentTokens: 100 } as const;

export const INVALID_REFRESH_TOKEN: Failure = unauthenticated(
  'invalid-refresh-token',
  'The refresh token is not valid. Sign in again.',
);

export interface SessionState {
  readonly userId: string;
  readonly passwordVersion: number;
  readonly tokenHash: string;
  /** The most recent ones, newest first. */
  readonly spentTokenHashes: readonly string[];
  readonly expiresAt: Date;
}

/** One sign-in, kept alive by a chain of refresh tokens that can each be used once. */
export class Session extends AggregateRoot<SessionState> {
  static open(id: string, user: User, tokenHash: string, now: Date): Session {
    const { passwordVersion } = user.state;
    const expiresAt = expiryAfter(now);
    return new Session(id, {
      userId: user.id,
      passwordVersion,
      tokenHash,
      spentTokenHashes: [],
      expiresAt,
    });
  }

  static restore(id: string, state: SessionState): Session {
    return new Session(id, state);
  }

  /** A spent token coming back means that two parties have it, so the session ends for both. */
  rotate(presentedHash: string, nextHash: string, user: User, now: Date): Result {
    const { tokenHash, spentTokenHashes, expiresAt, passwordVersion } = this.state;
    if (spentTokenHashes.includes(presentedHash)) this.end(now);
    const isAlive = expiresAt > now && passwordVersion === user.state.passwordVersion;
    if (!isAlive || presentedHash !== tokenHash) return fail(INVALID_REFRESH_TOKEN);

    this.change({
      tokenHash: nextHash,
      spentTokenHashes: [tokenHash, ...spentTokenHashes].slice(0, SESSION_LIMITS.spentTokens),
      expiresAt: expiryAfter(now),
    });
    return ok();
  }

  /** The hash is cleared too, so that a replica whose clock is behind also refuses the token. */
  end(now: Date): void {
    this.change({ tokenHash: '', expiresAt: now });
  }
}

function expiryAfter(now: Date): Date {
  return new Date(now.getTime() + SESSION_LIMITS.idleDays * 86_400_000);
}
