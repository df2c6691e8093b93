import * as application from '@cleave/statistics/application';
import * as infrastructure from '@cleave/statistics/infrastructure';
import * as web from '@cleave/statistics/web';
import { type BoundedContext, defineContext } from '@cleave/shared/host';

export const statistics: BoundedContext = defineContext('statistics', {
  application,
  infrastructure,
  web,
});
