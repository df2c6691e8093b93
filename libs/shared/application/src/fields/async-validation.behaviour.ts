import { Injectable } from '@nestjs/common';
import { Behaviour, BEHAVIOUR_ORDER, type Dispatch } from '../dispatch/behaviour';
import type { UseCase } from '../dispatch/use-case';
import { Validator } from './validator';

/** Rules that look something up run late: after the policies, and in a command's transaction. */
@Injectable()
export class AsyncValidationBehaviour extends Behaviour {
  override readonly order: number = BEHAVIOUR_ORDER.asyncValidation;

  constructor(private readonly validator: Validator) {
    super();
  }

  override appliesTo({ type }: UseCase): boolean {
    return this.validator.hasAsyncRules(type);
  }

  wrap(next: Dispatch): Dispatch {
    return async (request) => (await this.validator.validate(request)).andThen(next);
  }
}
