import { runApplication } from '@cleave/shared/host';
import { SHOP_CONTEXTS } from './contexts';

runApplication({ title: 'Shop', contexts: SHOP_CONTEXTS });
