import * as application from '@cleave/catalog/application';
import * as events from '@cleave/catalog/events';
import * as infrastructure from '@cleave/catalog/infrastructure';
import * as web from '@cleave/catalog/web';
import { type BoundedContext, defineContext } from '@cleave/shared/host';

export const catalog: BoundedContext = defineContext('catalog', {
  events,
  application,
  infrastructure,
  web,
});
