import { type Role, ROLES, USER_NOT_FOUND, Users } from '@cleave/identity/domain';
import { Authorize } from '@cleave/shared/application';
import { fail, type Result } from '@cleave/shared/domain';
import { Command, CommandHandler } from '@nestjs/cqrs';
import { ArrayMaxSize, IsIn, IsUUID } from 'class-validator';
import { MANAGE_USERS } from '../permissions';

@Authorize(MANAGE_USERS)
export class AssignRoles extends Command<Result> {
  @IsUUID() readonly id!: string;
  @ArrayMaxSize(ROLES.length) @IsIn(ROLES, { each: true }) readonly roles!: Role[];
}

@CommandHandler(AssignRoles)
export class AssignRolesHandler {
  constructor(private readonly users: Users) {}

  async execute({ id, roles }: AssignRoles): Promise<Result> {
    const user = await this.users.find(id);
    if (!user) return fail(USER_NOT_FOUND);
    const administrators = await this.users.lockAdministrators();
    return user.assignRoles(roles, administrators).andThen(() => this.users.save(user));
  }
}
