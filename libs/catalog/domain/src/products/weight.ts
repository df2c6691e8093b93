import { ValueObject } from '@cleave/shared/domain';

export const WEIGHT_UNITS = ['g', 'kg', 'oz', 'lb'] as const;
export type WeightUnit = (typeof WEIGHT_UNITS)[number];

export class Weight extends ValueObject {
  constructor(
    readonly value: number,
    readonly unit: WeightUnit,
  ) {
    super();
  }
}
