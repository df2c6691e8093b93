import { extractedContext, runApplication } from '@cleave/shared/host';
import { SHOP_CONTEXTS } from './contexts';

const { SHOP_EXTRACTED: extracted, SHOP_APP: app } = process.env;

if (app === 'service') {
  const contexts = SHOP_CONTEXTS.filter(({ name }) => name === extracted);
  runApplication({ title: 'Shop service', contexts, isService: true });
} else {
  const contexts = SHOP_CONTEXTS.map((it) =>
    it.name === extracted ? extractedContext(it.name) : it,
  );
  runApplication({ title: 'Shop', contexts });
}
