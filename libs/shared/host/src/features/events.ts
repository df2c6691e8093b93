import { SubscriptionBehaviour } from '@cleave/shared/application';
import {
  Announcements,
  ConsistencyBehaviour,
  EventLogs,
  EventWorkers,
  Quarantine,
  Signals,
  Subscriptions,
} from '@cleave/shared/infrastructure/internal';
import { sideBySide } from '../lifecycle/side-by-side';
import { behavioursOf } from '../plugins/contributions';
import type { Host, Plugin } from '../plugins/plugin';
import { Foundations } from '../wiring/foundations';

export const events: Plugin = {
  name: 'events',
  providers: [Announcements, EventLogs, EventWorkers, Quarantine, Signals, Subscriptions],
  behaviours: [ConsistencyBehaviour],
  start: async (host) => {
    await addSubscriptions(host);
    host.get(Announcements).start();
  },
  workers: (host) => [host.get(EventWorkers)],
  stop: (host) => Promise.all([host.get(Announcements).stop(), host.get(Signals).stop()]),
};

async function addSubscriptions(host: Host): Promise<void> {
  const { contexts, plugins } = host.get(Foundations);
  const common = behavioursOf(plugins, SubscriptionBehaviour);
  await sideBySide(contexts, async ({ subscriptions, subscriptionBehaviours }) => {
    const behaviours = [...common, ...subscriptionBehaviours].map((type) => host.get(type));
    for (const subscription of subscriptions) {
      await host.get(Subscriptions).add(subscription, host.get(subscription.type), behaviours);
    }
  });
}
