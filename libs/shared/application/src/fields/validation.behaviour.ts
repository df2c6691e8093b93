import { Injectable } from '@nestjs/common';
import { Behaviour, BEHAVIOUR_ORDER, type Dispatch } from '../dispatch/behaviour';
import { Validator } from './validator';

@Injectable()
export class ValidationBehaviour extends Behaviour {
  override readonly order: number = BEHAVIOUR_ORDER.validation;

  constructor(private readonly validator: Validator) {
    super();
  }

  wrap(next: Dispatch): Dispatch {
    return (request) => {
      const verdict = this.validator.validateShape(request);
      if (verdict instanceof Promise) return verdict.then((settled) => settled.andThen(next));
      return verdict.ok ? next(request) : Promise.resolve(verdict);
    };
  }
}
