import { defineEvent, shape } from '@cleave/shared/domain';

const offer = { productId: shape.text, sku: shape.text, name: shape.text, price: shape.money };

export const ProductCreated = defineEvent({
  name: 'catalog.product-created',
  version: 1,
  description: 'A product went on sale.',
  data: offer,
});

export const ProductChanged = defineEvent({
  name: 'catalog.product-changed',
  version: 1,
  description: 'A product was edited. The data is its state afterwards.',
  data: offer,
});

export const ProductDeleted = defineEvent({
  name: 'catalog.product-deleted',
  version: 1,
  description: 'A product was taken off sale. The data is its last state.',
  data: offer,
});
