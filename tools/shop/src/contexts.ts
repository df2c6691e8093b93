import * as catalogApplication from '@cleave/catalog/application';
import * as catalogEvents from '@cleave/catalog/events';
import * as catalogInfrastructure from '@cleave/catalog/infrastructure';
import * as catalogWeb from '@cleave/catalog/web';
import * as identityApplication from '@cleave/identity/application';
import * as identityInfrastructure from '@cleave/identity/infrastructure';
import * as identityWeb from '@cleave/identity/web';
import * as orderingApplication from '@cleave/ordering/application';
import * as orderingEvents from '@cleave/ordering/events';
import * as orderingInfrastructure from '@cleave/ordering/infrastructure';
import * as orderingWeb from '@cleave/ordering/web';
import { type BoundedContext, defineContext } from '@cleave/shared/host';
import * as statisticsApplication from '@cleave/statistics/application';
import * as statisticsInfrastructure from '@cleave/statistics/infrastructure';
import * as statisticsWeb from '@cleave/statistics/web';

/** Composed apart from the startup app, so that the shop's tests hold whatever is extracted there. */
export const SHOP_CONTEXTS: readonly BoundedContext[] = [
  defineContext('identity', {
    application: identityApplication,
    infrastructure: identityInfrastructure,
    web: identityWeb,
  }),
  defineContext('catalog', {
    events: catalogEvents,
    application: catalogApplication,
    infrastructure: catalogInfrastructure,
    web: catalogWeb,
  }),
  defineContext('ordering', {
    events: orderingEvents,
    application: orderingApplication,
    infrastructure: orderingInfrastructure,
    web: orderingWeb,
  }),
  defineContext('statistics', {
    application: statisticsApplication,
    infrastructure: statisticsInfrastructure,
    web: statisticsWeb,
  }),
];
