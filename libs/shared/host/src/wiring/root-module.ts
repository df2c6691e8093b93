import { Database } from '@cleave/shared/infrastructure';
import { type DynamicModule, Module } from '@nestjs/common';
import { hostedBy } from '../contexts/application-definition';
import type { BoundedContext } from '../contexts/bounded-context';
import { type Foundations, platformModuleOf } from './platform-module';

@Module({})
class RootModule {}

export function rootModuleOf(foundations: Foundations): DynamicModule {
  const contexts = hostedBy(foundations.definition).map((it) => moduleOf(it, foundations));
  return { module: RootModule, imports: [platformModuleOf(foundations), ...contexts] };
}

/** It exports nothing, so no context can inject another's providers. */
function moduleOf(
  context: BoundedContext,
  { databases, configuration }: Foundations,
): DynamicModule {
  @Module({})
  class ContextModule {}
  // Nest names the module when it reports a missing provider.
  Object.defineProperty(ContextModule, 'name', { value: context.name });

  return {
    module: ContextModule,
    imports: [...context.modules],
    controllers: [...context.controllers],
    providers: [
      { provide: Database, useValue: databases.of(context.name) },
      ...context.settings.map((type) => ({
        provide: type,
        useValue: configuration.declared.get(type),
      })),
      ...context.providers,
    ],
  };
}
