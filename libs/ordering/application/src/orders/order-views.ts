import { ORDER_STATUSES, type OrderStatus } from '@cleave/ordering/domain';
import {
  AggregateView,
  Describe,
  IsInstant,
  MoneyView,
  Nested,
  type Page,
} from '@cleave/shared/application';
import { IsIn, IsInt, IsOptional, IsString, IsUUID } from 'class-validator';
import { AddressFields } from './address-fields';
import type { ListOrders } from './list-orders';

export class OrderLineView {
  @IsUUID() readonly productId!: string;
  @IsString() readonly sku!: string;
  @IsString() readonly name!: string;
  @IsInt() readonly quantity!: number;
  @Nested(MoneyView) readonly unitPrice!: MoneyView;
  @Nested(MoneyView) readonly total!: MoneyView;
}

export class OrderView extends AggregateView {
  @IsString() readonly customerId!: string;
  @IsIn(ORDER_STATUSES) readonly status!: OrderStatus;
  @Describe('Why it was rejected or cancelled.') @IsOptional() @IsString() readonly reason?: string;
  @IsInstant() readonly placedAt!: Date;
  @Nested(OrderLineView) readonly lines!: OrderLineView[];
  @Nested(MoneyView) readonly total!: MoneyView;
  @Nested(AddressFields) readonly shippingAddress!: AddressFields;
}

export abstract class OrderViews {
  abstract find(id: string): Promise<OrderView | undefined>;
  abstract customerOf(id: string): Promise<string | undefined>;
  /** Of one customer, or of all. */
  abstract list(query: ListOrders, customerId?: string): Promise<Page<OrderView>>;
}
