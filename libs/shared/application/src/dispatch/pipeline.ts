import type { Result } from '@cleave/shared/domain';
import { Injectable } from '@nestjs/common';
import type { Behaviour, Dispatch } from './behaviour';
import type { UseCase } from './use-case';

/** Each use case's chain of behaviours, composed once. */
@Injectable()
export class Pipeline {
  private readonly chains = new Map<unknown, Dispatch>();

  add(useCase: UseCase, behaviours: readonly Behaviour[], handle: Dispatch): void {
    const chain = behaviours
      .filter((behaviour) => behaviour.appliesTo?.(useCase) ?? true)
      .sort((left, right) => left.order - right.order)
      .reduceRight((next, behaviour) => behaviour.wrap(next, useCase), checked(handle, useCase));
    this.chains.set(useCase.type, chain);
  }

  readonly dispatch: Dispatch = (request) => {
    const chain = this.chains.get(request.constructor);
    return chain
      ? chain(request)
      : Promise.reject(new Error(`${request.constructor.name} has no handler in this process.`));
  };
}

/** `@CommandHandler` does not check what `execute` returns, and every behaviour relies on it. */
function checked(handle: Dispatch, { handler }: UseCase): Dispatch {
  return async (request) => {
    const result = (await handle(request)) as Result<unknown> | undefined;
    if (typeof result?.andThen === 'function') return result;
    throw new TypeError(`${handler.name} must return ok(…) or fail(…).`);
  };
}
