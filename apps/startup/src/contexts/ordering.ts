import * as application from '@cleave/ordering/application';
import * as events from '@cleave/ordering/events';
import * as infrastructure from '@cleave/ordering/infrastructure';
import * as web from '@cleave/ordering/web';
import { type BoundedContext, defineContext } from '@cleave/shared/host';

export const ordering: BoundedContext = defineContext('ordering', {
  events,
  application,
  infrastructure,
  web,
});
