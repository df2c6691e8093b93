import { type Role, ROLES } from '@cleave/identity/domain';
import { AggregateView, Describe, type Page } from '@cleave/shared/application';
import { IsIn, IsString } from 'class-validator';
import type { ListUsers } from './list-users';

export class UserView extends AggregateView {
  @IsString() readonly email!: string;
  @IsIn(ROLES, { each: true }) readonly roles!: Role[];
  @Describe('* stands for all.') @IsString({ each: true }) readonly permissions!: string[];
}

export abstract class UserViews {
  abstract find(id: string): Promise<UserView | undefined>;
  abstract list(query: ListUsers): Promise<Page<UserView>>;
}
