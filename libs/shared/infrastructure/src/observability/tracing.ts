import type { OnApplicationShutdown } from '@nestjs/common';
import type { TracingSettings } from './tracing-settings';

export interface SpanStart {
  readonly name: string;
  readonly kind: 'request' | 'event' | 'internal';
  /** A W3C `traceparent`. Without one the span starts a trace. */
  readonly parent?: string;
  readonly attributes: Readonly<Record<string, string | number | undefined>>;
}

export interface Span {
  /** What its children name as their parent. */
  readonly traceparent: string | undefined;
  /** `outcome` is `ok` or a failure's code. */
  end(outcome: string): void;
  endWithError(error: unknown): void;
}

export interface Tracer {
  startSpan(start: SpanStart): Span;
  /** Sends the spans that are still buffered. */
  stop(): Promise<void>;
}

/** Holds the tracer, if tracing is on. While it is off, the OpenTelemetry SDK is never loaded. */
export class Tracing implements OnApplicationShutdown {
  private constructor(readonly tracer?: Tracer) {}

  static async start(settings: TracingSettings): Promise<Tracing> {
    if (!settings.isOn) return new Tracing();
    const { startOpenTelemetry } = await import('./open-telemetry');
    return new Tracing(await startOpenTelemetry(settings));
  }

  async onApplicationShutdown(): Promise<void> {
    await this.tracer?.stop();
  }
}
