import type { Result } from '@cleave/shared/domain';
import type { UseCase } from './use-case';

export type Dispatch = (request: object) => Promise<Result<unknown>>;

/** Lower numbers wrap higher ones. The gaps are for your own behaviours. */
export const BEHAVIOUR_ORDER = {
  tracing: 100,
  metrics: 200,
  logging: 300,
  authorization: 400,
  validation: 500,
  consistency: 600,
  policy: 700,
  cache: 800,
  transaction: 900,
  idempotency: 1000,
  precondition: 1100,
  innermost: 2000,
} as const;

/**
 * Wraps every dispatch of the use cases it applies to, wherever the dispatch came from. One that a
 * context exports sees that context's use cases; one in the platform's list sees them all.
 */
export abstract class Behaviour {
  readonly order: number = BEHAVIOUR_ORDER.innermost;

  /** Narrows it to commands, to queries or to one use case. Without this it applies to all. */
  appliesTo?(useCase: UseCase): boolean;

  /** Called once for each use case, at start. */
  abstract wrap(next: Dispatch, useCase: UseCase): Dispatch;
}
