import { USER_NOT_FOUND, Users, WRONG_PASSWORD } from '@cleave/identity/domain';
import { CurrentCaller, SignedIn } from '@cleave/shared/application';
import { fail, type Result } from '@cleave/shared/domain';
import { Command, CommandHandler } from '@nestjs/cqrs';
import { IsNewPassword, IsPassword } from './credential-fields';
import { PasswordHasher } from './password-hasher';

@SignedIn()
export class ChangePassword extends Command<Result> {
  @IsPassword() readonly currentPassword!: string;
  @IsNewPassword() readonly newPassword!: string;
}

@CommandHandler(ChangePassword)
export class ChangePasswordHandler {
  constructor(
    private readonly users: Users,
    private readonly passwords: PasswordHasher,
    private readonly caller: CurrentCaller,
  ) {}

  async execute({ currentPassword, newPassword }: ChangePassword): Promise<Result> {
    const user = await this.users.find(this.caller.get().id);
    if (!user) return fail(USER_NOT_FOUND);
    const isRight = await this.passwords.verify(currentPassword, user.state.passwordHash);
    if (!isRight) return fail(WRONG_PASSWORD);
    user.changePassword(await this.passwords.hash(newPassword));
    return this.users.save(user);
  }
}
