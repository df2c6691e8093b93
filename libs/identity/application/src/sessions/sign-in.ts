import { Session, Sessions, Users, WRONG_CREDENTIALS } from '@cleave/identity/domain';
import { Clock, Ids, Public } from '@cleave/shared/application';
import { fail, type Result } from '@cleave/shared/domain';
import { Command, CommandHandler } from '@nestjs/cqrs';
import { IsEmailText, IsPassword } from '../users/credential-fields';
import { PasswordHasher } from '../users/password-hasher';
import { AccessTokens, type TokensView } from './access-tokens';
import { RefreshToken } from './refresh-token';

@Public()
export class SignIn extends Command<Result<TokensView>> {
  @IsEmailText() readonly email!: string;
  @IsPassword() readonly password!: string;
}

@CommandHandler(SignIn)
export class SignInHandler {
  constructor(
    private readonly users: Users,
    private readonly sessions: Sessions,
    private readonly passwords: PasswordHasher,
    private readonly accessTokens: AccessTokens,
    private readonly ids: Ids,
    private readonly clock: Clock,
  ) {}

  async execute({ email, password }: SignIn): Promise<Result<TokensView>> {
    const user = await this.users.findByEmail(email);
    const isRight = await this.passwords.verify(password, user?.state.passwordHash);
    if (!user || !isRight) return fail(WRONG_CREDENTIALS);

    const now = this.clock.now();
    const token = RefreshToken.generate(this.ids.next());
    const saved = await this.sessions.save(Session.open(token.sessionId, user, token.hash, now));
    const access = await this.accessTokens.issue(user, now);
    return saved.map(() => ({ ...access, refreshToken: token.text }));
  }
}
