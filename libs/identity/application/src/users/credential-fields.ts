import { normalizeEmail, USER_LIMITS } from '@cleave/identity/domain';
import { Normalize, Secret } from '@cleave/shared/application';
import { applyDecorators } from '@nestjs/common';
import { Length } from 'class-validator';

export function IsEmailText(): PropertyDecorator {
  return applyDecorators(Normalize(normalizeEmail), Length(1, USER_LIMITS.email));
}

export function IsNewPassword(): PropertyDecorator {
  return applyDecorators(Secret(), Length(USER_LIMITS.minPassword, USER_LIMITS.maxPassword));
}

/** Without the minimum: a password that is too short is simply a wrong one. */
export function IsPassword(): PropertyDecorator {
  return applyDecorators(Secret(), Length(1, USER_LIMITS.maxPassword));
}
