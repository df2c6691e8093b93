import { INVALID_REFRESH_TOKEN, Sessions, Users } from '@cleave/identity/domain';
import { Clock, CommitsOnFailure, Public } from '@cleave/shared/application';
import { fail, ok, type Result } from '@cleave/shared/domain';
import { Command, CommandHandler } from '@nestjs/cqrs';
import { AccessTokens, type TokensView } from './access-tokens';
import { IsRefreshToken, RefreshToken } from './refresh-token';

/** Refusing a reused token also ends its session, and that has to last. */
@Public()
@CommitsOnFailure()
export class RefreshSession extends Command<Result<TokensView>> {
  @IsRefreshToken() readonly refreshToken!: string;
}

@CommandHandler(RefreshSession)
export class RefreshSessionHandler {
  constructor(
    private readonly sessions: Sessions,
    private readonly users: Users,
    private readonly accessTokens: AccessTokens,
    private readonly clock: Clock,
  ) {}

  async execute({ refreshToken }: RefreshSession): Promise<Result<TokensView>> {
    const presented = new RefreshToken(refreshToken);
    const session = await this.sessions.find(presented.sessionId);
    const user = session && (await this.users.find(session.state.userId));
    if (!session || !user) return fail(INVALID_REFRESH_TOKEN);

    const now = this.clock.now();
    const next = RefreshToken.generate(session.id);
    const rotated = session.rotate(presented.hash, next.hash, user, now);
    const saved = await this.sessions.save(session);
    if (!saved.ok) return saved;
    if (!rotated.ok) return rotated;
    return ok({ ...(await this.accessTokens.issue(user, now)), refreshToken: next.text });
  }
}
