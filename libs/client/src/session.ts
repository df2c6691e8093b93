import type { Answer, Failure } from './answer';
import { randomKey } from './random-key';

export interface Credentials {
  readonly email: string;
  readonly password: string;
}

export interface Tokens {
  readonly accessToken: string;
  readonly refreshToken?: string;
}

/** Where the tokens are kept. `undefined` is written when the session ends. */
export interface TokenStore {
  read(): Tokens | undefined;
  write(tokens: Tokens | undefined): void;
}

export function tokensInMemory(): TokenStore {
  let kept: Tokens | undefined;
  return { read: () => kept, write: (tokens) => void (kept = tokens) };
}

type Refresh = (refreshToken: string, idempotencyKey: string) => Promise<Answer<Tokens>>;

/** Keeps a signed-in caller's tokens fresh. */
export class Session {
  private renewal?: Promise<Failure | undefined>;
  /** Kept until a refresh succeeds: if only its answer was lost, a new key would look like theft. */
  private refreshKey = randomKey();

  constructor(
    private readonly store: TokenStore,
    private readonly refresh: Refresh,
  ) {}

  get tokens(): Tokens | undefined {
    return this.store.read();
  }

  replace(tokens: Tokens | undefined): void {
    this.refreshKey = randomKey();
    this.store.write(tokens);
  }

  /**
   * Replaces an access token that the server refused, or ends the session. Concurrent calls share
   * one refresh, because a refresh token works only once. Answers what got in the way, if anything.
   */
  async renew(refused: Tokens): Promise<Failure | undefined> {
    if (!this.isCurrent(refused)) return undefined;
    this.renewal ??= this.rotate(refused).finally(() => (this.renewal = undefined));
    return this.renewal;
  }

  private async rotate(old: Tokens): Promise<Failure | undefined> {
    if (!old.refreshToken) return void this.replace(undefined);
    const answer = await this.refresh(old.refreshToken, this.refreshKey);
    // The user may have signed out meanwhile, or in as someone else.
    if (!this.isCurrent(old)) return undefined;
    if (answer.ok) return void this.replace(answer.data);
    if ([400, 401].includes(answer.problem.status)) this.replace(undefined);
    return answer;
  }

  private isCurrent({ accessToken }: Tokens): boolean {
    return this.tokens?.accessToken === accessToken;
  }
}
