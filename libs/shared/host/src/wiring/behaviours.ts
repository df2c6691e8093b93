import {
  AsyncValidationBehaviour,
  AuthorizationBehaviour,
  type Behaviour,
  type Class,
  LoggingBehaviour,
  PolicyBehaviour,
  type SubscriptionBehaviour,
  ValidationBehaviour,
} from '@cleave/shared/application';
import {
  CacheBehaviour,
  ConsistencyBehaviour,
  IdempotencyBehaviour,
  MetricsBehaviour,
  PreconditionBehaviour,
  SubscriptionLoggingBehaviour,
  SubscriptionTracingBehaviour,
  TracingBehaviour,
  TransactionBehaviour,
} from '@cleave/shared/infrastructure';

/** They wrap the use cases of every context. Add your own global ones here. */
export const BEHAVIOURS: readonly Class<Behaviour>[] = [
  TracingBehaviour,
  MetricsBehaviour,
  LoggingBehaviour,
  AuthorizationBehaviour,
  ValidationBehaviour,
  ConsistencyBehaviour,
  TransactionBehaviour,
  IdempotencyBehaviour,
  PolicyBehaviour,
  AsyncValidationBehaviour,
  CacheBehaviour,
  PreconditionBehaviour,
];

/** They wrap the subscriptions of every context, the first outermost. */
export const SUBSCRIPTION_BEHAVIOURS: readonly Class<SubscriptionBehaviour>[] = [
  SubscriptionTracingBehaviour,
  SubscriptionLoggingBehaviour,
];
