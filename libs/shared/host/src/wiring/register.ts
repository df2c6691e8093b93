import {
  type Class,
  Pipeline,
  type PipelineCommandBus,
  type PipelineQueryBus,
} from '@cleave/shared/application';
import { Jobs, Subscriptions } from '@cleave/shared/infrastructure';
import type { INestApplicationContext } from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import type { BoundedContext } from '../contexts/bounded-context';
import { BEHAVIOURS, SUBSCRIPTION_BEHAVIOURS } from './behaviours';
import { PLATFORM_USE_CASES } from './platform-module';

/** Puts each handler on its bus, and composes the behaviours around it. */
export function registerUseCases(
  nest: INestApplicationContext,
  contexts: readonly BoundedContext[],
): void {
  const buses = {
    command: nest.get<PipelineCommandBus>(CommandBus),
    query: nest.get<PipelineQueryBus>(QueryBus),
  };
  const providers = new Map(
    [...nest.get(ModulesContainer).values()].flatMap((module) => [...module.providers]),
  );
  for (const { useCases, behaviours } of [
    { useCases: PLATFORM_USE_CASES, behaviours: [] },
    ...contexts,
  ]) {
    const instances = instancesOf(nest, [...BEHAVIOURS, ...behaviours]);
    for (const useCase of useCases) {
      const bus = buses[useCase.kind];
      bus.register([providers.get(useCase.handler) as never]);
      nest.get(Pipeline).add(useCase, instances, bus.handle);
    }
  }
}

export async function registerWorkers(
  nest: INestApplicationContext,
  contexts: readonly BoundedContext[],
  loadsSampleData: boolean,
): Promise<void> {
  for (const { subscriptions, subscriptionBehaviours, jobs } of contexts) {
    const behaviours = instancesOf(nest, [...SUBSCRIPTION_BEHAVIOURS, ...subscriptionBehaviours]);
    for (const subscription of subscriptions) {
      await nest.get(Subscriptions).add(subscription, nest.get(subscription.type), behaviours);
    }
    for (const job of jobs) {
      if (job.schedule !== 'sample-data' || loadsSampleData) await nest.get(Jobs).add(job);
    }
  }
}

function instancesOf<T>(nest: INestApplicationContext, types: readonly Class<T>[]): T[] {
  return types.map((type) => nest.get<T>(type));
}
