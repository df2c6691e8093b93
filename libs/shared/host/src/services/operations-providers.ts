import {
  ContextMap,
  EventOperations,
  JobOperations,
  SubscriptionOperations,
} from '@cleave/shared/application';
import {
  Jobs,
  LocalEventOperations,
  LocalSubscriptionOperations,
} from '@cleave/shared/infrastructure';
import type { Service } from '@cleave/shared/web';
import type { Provider } from '@nestjs/common';
import type { BoundedContext } from '../contexts/bounded-context';
import { CombinedContextMap } from './combined-context-map';
import { CombinedEventOperations } from './combined-events';
import { CombinedJobOperations } from './combined-jobs';
import { CombinedSubscriptionOperations } from './combined-subscriptions';
import { ServiceOperations } from './service-operations';

/** What stands behind the ops routes: this process, and the services if there are any. */
export function operationsProvidersOf(
  listed: readonly BoundedContext[],
  services: readonly Service[],
): Provider[] {
  const remote = services.map((service) => new ServiceOperations(service));
  return [
    LocalEventOperations,
    LocalSubscriptionOperations,
    { provide: ContextMap, useValue: new CombinedContextMap(listed, remote) },
    {
      provide: EventOperations,
      inject: [LocalEventOperations],
      useFactory: (local: EventOperations) => new CombinedEventOperations(local, remote),
    },
    {
      provide: SubscriptionOperations,
      inject: [LocalSubscriptionOperations],
      useFactory: (local: SubscriptionOperations) =>
        new CombinedSubscriptionOperations(local, remote),
    },
    {
      provide: JobOperations,
      inject: [Jobs],
      useFactory: (local: JobOperations) => new CombinedJobOperations(local, remote),
    },
  ];
}
