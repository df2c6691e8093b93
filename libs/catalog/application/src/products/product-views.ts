import { PRODUCT_TYPES, type ProductType } from '@cleave/catalog/domain';
import { AggregateView, MoneyView, Nested, type Page } from '@cleave/shared/application';
import { IsIn, IsOptional, IsString } from 'class-validator';
import type { ListProducts } from './list-products';
import { WeightFields } from './product-fields';

export class ProductView extends AggregateView {
  @IsString() readonly sku!: string;
  @IsString() readonly name!: string;
  @IsOptional() @IsString() readonly description?: string;
  @IsString({ each: true }) readonly categories!: readonly string[];
  @Nested(MoneyView) readonly price!: MoneyView;
  @IsIn(PRODUCT_TYPES) readonly type!: ProductType;
  @IsOptional() @Nested(WeightFields) readonly weight?: WeightFields;
}

export abstract class ProductViews {
  abstract find(id: string): Promise<ProductView | undefined>;
  abstract list(query: ListProducts): Promise<Page<ProductView>>;
}
