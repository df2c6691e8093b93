import * as application from '@cleave/shared/application';
import {
  type Class,
  Clock,
  ContextMap,
  CurrentCaller,
  DevelopmentSecrets,
  EventOperations,
  Greeting,
  Ids,
  JobOperations,
  Log,
  Patches,
  Pipeline,
  PipelineCommandBus,
  PipelineQueryBus,
  PlatformSettings,
  SubscriptionOperations,
  TokenVerifier,
  type UseCase,
  useCaseHandledBy,
  Validator,
} from '@cleave/shared/application';
import {
  Databases,
  DevelopmentSecretFiles,
  EventLogs,
  EventWorkers,
  Jobs,
  JwtVerifier,
  LocalEventOperations,
  LocalSubscriptionOperations,
  Metrics,
  PurgeIdempotencyKeysHandler,
  QueryCache,
  Signals,
  Subscriptions,
  Tracing,
} from '@cleave/shared/infrastructure';
import { ProblemFilter } from '@cleave/shared/web';
import { type DynamicModule, Module, type Provider } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import type { BoundedContext } from '../contexts/bounded-context';
import { LocalContextMap } from '../contexts/context-map';
import { isInjectable } from '../contexts/kinds';
import { BEHAVIOURS, SUBSCRIPTION_BEHAVIOURS } from './behaviours';
import type { Configuration } from './configuration';

/** What exists before Nest does. */
export interface Foundations {
  readonly contexts: readonly BoundedContext[];
  readonly configuration: Configuration;
  readonly databases: Databases;
  readonly log: Log;
}

export const PLATFORM_USE_CASES: readonly UseCase[] = [
  ...Object.values<unknown>(application).filter((value) => typeof value === 'function'),
  PurgeIdempotencyKeysHandler,
].flatMap((type) => useCaseHandledBy(type as Class) ?? []);

@Module({})
class PlatformModule {}

/** The services that every context may inject. */
export function platformModuleOf({
  contexts,
  configuration,
  databases,
  log,
}: Foundations): DynamicModule {
  const providers: Provider[] = [
    { provide: PlatformSettings, useValue: configuration.platform },
    { provide: Log, useValue: log },
    { provide: Databases, useValue: databases },
    { provide: ContextMap, useValue: new LocalContextMap(contexts) },
    { provide: CommandBus, useClass: PipelineCommandBus },
    { provide: QueryBus, useClass: PipelineQueryBus },
    { provide: Validator, useFactory: validatorOf, inject: [ModuleRef] },
    { provide: Tracing, useFactory: () => Tracing.start(configuration.tracing) },
    { provide: TokenVerifier, useClass: JwtVerifier },
    { provide: DevelopmentSecrets, useClass: DevelopmentSecretFiles },
    { provide: EventOperations, useExisting: LocalEventOperations },
    { provide: SubscriptionOperations, useClass: LocalSubscriptionOperations },
    { provide: JobOperations, useExisting: Jobs },
    Clock,
    CurrentCaller,
    EventLogs,
    EventWorkers,
    Greeting,
    Ids,
    Jobs,
    LocalEventOperations,
    Metrics,
    Patches,
    Pipeline,
    ProblemFilter,
    QueryCache,
    Signals,
    Subscriptions,
    ...BEHAVIOURS,
    ...SUBSCRIPTION_BEHAVIOURS,
    ...PLATFORM_USE_CASES.map(({ handler }) => handler),
  ];
  return { module: PlatformModule, global: true, providers, exports: providers };
}

function validatorOf(modules: ModuleRef): Validator {
  return new Validator((type) =>
    isInjectable(type) ? modules.get<object>(type, { strict: false }) : undefined,
  );
}
