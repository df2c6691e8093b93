import type { Cause, DomainEvent } from '../events/domain-event';
import { Entity } from './entity';

export interface RecordedEvent {
  readonly event: DomainEvent;
  readonly cause?: Cause;
}

/** A unit of consistency: it guards its own rules and records what happened to it. */
export abstract class AggregateRoot<State extends object = object> extends Entity {
  private recorded: RecordedEvent[] = [];
  private cause?: Cause;

  protected constructor(
    id: string,
    private current: Readonly<State>,
  ) {
    super(id);
  }

  get state(): Readonly<State> {
    return this.current;
  }

  /** Names the event behind the next changes. Only a batch handler needs to: it has several. */
  causedBy(cause: Cause): this {
    this.cause = cause;
    return this;
  }

  /** Hands over the events recorded since the last call. The repository publishes them. */
  takeEvents(): RecordedEvent[] {
    const { recorded } = this;
    this.recorded = [];
    return recorded;
  }

  protected change(changes: Partial<State>): void {
    this.current = { ...this.current, ...changes };
  }

  protected record(event: DomainEvent): void {
    this.recorded.push({ event, cause: this.cause });
  }
}
