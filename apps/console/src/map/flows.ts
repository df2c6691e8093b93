import type { ContextView, SubscriptionView } from '@cleave/client';

/** Everything that one context receives from another. */
export interface Flow {
  readonly from: string;
  readonly to: string;
  readonly events: readonly string[];
  readonly subscriptions: readonly SubscriptionView[];
}

export function flowsOf(
  contexts: readonly ContextView[],
  live: readonly SubscriptionView[],
): Flow[] {
  return contexts.flatMap(({ name: to, subscriptions }) =>
    [...new Set(subscriptions.map(({ source }) => source))].map((from) => ({
      from,
      to,
      events: [
        ...new Set(subscriptions.filter((it) => it.source === from).flatMap((it) => it.events)),
      ],
      subscriptions: live.filter(({ context, source }) => context === to && source === from),
    })),
  );
}
