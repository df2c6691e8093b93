import type { EventStatusView } from '@cleave/shared/application';
import { Injectable } from '@nestjs/common';
import { collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import { Databases } from '../database/databases';
import { LocalEventOperations } from '../events/local-event-operations';

const SECONDS = [0.001, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10];

/** This process's Prometheus metrics. Gauges are read when it is scraped, and cost nothing before. */
@Injectable()
export class Metrics {
  readonly registry: Registry = new Registry();

  readonly useCaseDuration = new Histogram({
    name: 'use_case_duration_seconds',
    help: 'How long commands and queries take. The outcome is ok, a failure code or exception.',
    labelNames: ['context', 'use_case', 'outcome'] as const,
    buckets: SECONDS,
    registers: [this.registry],
  });

  private readonly connections = this.gauge(
    'database_pool_connections',
    'Connections that are open or idle, and callers waiting for one.',
    ['context', 'pool', 'state'],
  );

  private readonly lag = this.gauge(
    'subscription_lag_events',
    'Events that a subscription has yet to look at.',
    ['context', 'subscription'],
  );

  private readonly parked = this.gauge(
    'subscription_parked_events',
    'Events that failed, and those waiting behind them.',
    ['context', 'subscription'],
  );

  private readonly unshipped = this.gauge(
    'log_unshipped_events',
    'Events that have yet to reach the broker.',
    ['context'],
  );

  constructor(
    private readonly databases: Databases,
    private readonly events: LocalEventOperations,
  ) {
    collectDefaultMetrics({ register: this.registry });
  }

  /** In Prometheus's text format. */
  async scrape(): Promise<string> {
    this.readPools();
    // An outage is when the other metrics matter most, so it only leaves these out.
    const status = await this.events.status().catch(() => undefined);
    this.readEvents(status ?? {});
    return this.registry.metrics();
  }

  private readPools(): void {
    for (const { context, pools } of this.databases.all) {
      for (const [pool, { usage }] of Object.entries(pools)) {
        for (const state of ['open', 'idle', 'waiting'] as const) {
          this.connections.set({ context, pool, state }, usage[state]);
        }
      }
    }
  }

  private readEvents({ subscriptions = [], logs = [] }: Partial<EventStatusView>): void {
    for (const gauge of [this.lag, this.parked, this.unshipped]) gauge.reset();
    for (const { context, unshipped } of logs) {
      if (unshipped !== undefined) this.unshipped.set({ context }, unshipped);
    }
    for (const { context, name: subscription, lag, parked } of subscriptions) {
      this.lag.set({ context, subscription }, lag);
      this.parked.set({ context, subscription }, parked);
    }
  }

  private gauge(name: string, help: string, labelNames: string[]): Gauge {
    return new Gauge({ name, help, labelNames, registers: [this.registry] });
  }
}
