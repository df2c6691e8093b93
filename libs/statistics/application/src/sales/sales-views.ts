import { Describe, MoneyView, Nested } from '@cleave/shared/application';
import { IsInt, IsString, IsUUID } from 'class-validator';
import type { GetSales } from './get-sales';
import type { GetTopProducts } from './get-top-products';

class Totals {
  @IsInt() readonly orders!: number;
  @IsInt() readonly units!: number;
  @Describe('One amount for each currency.') @Nested(MoneyView) readonly revenue!: MoneyView[];
}

export class SummaryView extends Totals {
  @Describe('How many are on sale now.') @IsInt() readonly products!: number;
}

export class PeriodView extends Totals {
  @Describe('1997-03-14 or 1997-03.') @IsString() readonly period!: string;
}

export class SalesView {
  @Nested(PeriodView) readonly items!: PeriodView[];
}

export class TopProductView {
  @IsUUID() readonly productId!: string;
  @IsString() readonly sku!: string;
  @IsString() readonly name!: string;
  @IsInt() readonly units!: number;
  @Nested(MoneyView) readonly revenue!: MoneyView;
}

export class TopProductsView {
  @Nested(TopProductView) readonly items!: TopProductView[];
}

export abstract class SalesViews {
  abstract summary(): Promise<SummaryView>;
  abstract byPeriod(query: GetSales): Promise<PeriodView[]>;
  abstract topProducts(query: GetTopProducts): Promise<TopProductView[]>;
}
