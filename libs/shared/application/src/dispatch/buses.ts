import { Inject, Injectable } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import type { Dispatch } from './behaviour';
import { Pipeline } from './pipeline';

// Injected wherever `CommandBus` and `QueryBus` are asked for, so no dispatch skips the behaviours.

@Injectable()
export class PipelineCommandBus extends CommandBus {
  /** The plain bus: finds the handler and calls it. */
  readonly handle: Dispatch = (command) => super.execute(command);

  constructor(
    modules: ModuleRef,
    @Inject(Pipeline) private readonly pipeline: Pipeline,
  ) {
    super(modules);
  }

  override execute<R>(command: object): Promise<R> {
    return this.pipeline.dispatch(command) as Promise<R>;
  }
}

@Injectable()
export class PipelineQueryBus extends QueryBus {
  /** The plain bus: finds the handler and calls it. */
  readonly handle: Dispatch = (query) => super.execute(query);

  constructor(
    modules: ModuleRef,
    @Inject(Pipeline) private readonly pipeline: Pipeline,
  ) {
    super(modules);
  }

  override execute<R>(query: object): Promise<R> {
    return this.pipeline.dispatch(query) as Promise<R>;
  }
}
