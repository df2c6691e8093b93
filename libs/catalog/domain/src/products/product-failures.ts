import { conflict, type Failure, notFound } from '@cleave/shared/domain';

export const PRODUCT_NOT_FOUND: Failure = notFound(
  'product-not-found',
  'There is no such product.',
);

export const SKU_TAKEN: Failure = conflict('sku-taken', 'Another product has this SKU.');
