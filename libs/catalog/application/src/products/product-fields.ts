import {
  PRODUCT_LIMITS,
  PRODUCT_TYPES,
  type ProductState,
  type ProductType,
  STOCK_LIMITS,
  Weight,
  WEIGHT_UNITS,
  type WeightUnit,
} from '@cleave/catalog/domain';
import { Describe, IsIntBetween, MoneyInput, Nested, Normalize } from '@cleave/shared/application';
import { Money, type Result } from '@cleave/shared/domain';
import { Command } from '@nestjs/cqrs';
import {
  ArrayMaxSize,
  IsIn,
  IsNumber,
  IsOptional,
  IsPositive,
  Length,
  MaxLength,
} from 'class-validator';

export class WeightFields {
  @IsNumber() @IsPositive() readonly value!: number;
  @IsIn(WEIGHT_UNITS) readonly unit!: WeightUnit;
}

/** What describes a product, for every command that writes one. */
export class ProductFields<Answer = void> extends Command<Result<Answer>> {
  @Normalize((sku) => sku.trim()) @Length(1, PRODUCT_LIMITS.sku) readonly sku!: string;
  @Length(1, PRODUCT_LIMITS.name) readonly name!: string;
  @IsOptional() @MaxLength(PRODUCT_LIMITS.description) readonly description?: string;

  @ArrayMaxSize(PRODUCT_LIMITS.categories)
  @Length(1, PRODUCT_LIMITS.category, { each: true })
  readonly categories: string[] = [];

  @Nested(MoneyInput) readonly price!: MoneyInput;
  @IsIn(PRODUCT_TYPES) readonly type: ProductType = 'physical';
  @IsOptional() @Nested(WeightFields) readonly weight?: WeightFields;
}

export class NewProductFields<Answer> extends ProductFields<Answer> {
  @Describe('The opening stock of a new product. After that, stock changes by adjustments.')
  @IsIntBetween(0, STOCK_LIMITS.available)
  readonly stock: number = 0;
}

export function productStateOf(fields: ProductFields<unknown>): ProductState {
  const { sku, name, description, categories, price, type, weight } = fields;
  return {
    sku,
    name,
    description,
    categories,
    price: Money.of(price),
    type,
    weight: weight && new Weight(weight.value, weight.unit),
  };
}
