import { Order, ORDER_LIMITS, Orders, PriceList } from '@cleave/ordering/domain';
import {
  Authorize,
  type Caller,
  Clock,
  type Created,
  CurrentCaller,
  Describe,
  Ids,
  IsInstant,
  IsIntBetween,
  Nested,
  type Policy,
} from '@cleave/shared/application';
import { fail, forbidden, ok, type Result } from '@cleave/shared/domain';
import { Command, CommandHandler } from '@nestjs/cqrs';
import { ArrayMaxSize, ArrayMinSize, IsOptional, IsUUID, Length } from 'class-validator';
import { MANAGE_ORDERS } from '../permissions';
import { AddressFields } from './address-fields';

class OrdersAsSelfOrManager implements Policy<PlaceOrder> {
  check({ customerId, placedAt }: PlaceOrder, caller: Caller): Result {
    if ((customerId ?? placedAt) === undefined || caller.can(MANAGE_ORDERS)) return ok();
    return fail(forbidden('permission-required', `customerId and placedAt need ${MANAGE_ORDERS}.`));
  }
}

class OrderLineFields {
  @IsUUID() readonly productId!: string;
  @IsIntBetween(1, ORDER_LIMITS.quantity) readonly quantity!: number;
}

@Authorize(OrdersAsSelfOrManager)
export class PlaceOrder extends Command<Result<Created>> {
  @ArrayMinSize(1)
  @ArrayMaxSize(ORDER_LIMITS.lines)
  @Nested(OrderLineFields)
  readonly lines!: OrderLineFields[];

  @Nested(AddressFields) readonly shippingAddress!: AddressFields;

  @Describe(`Needs ${MANAGE_ORDERS}. By default the caller.`)
  @IsOptional()
  @Length(1, ORDER_LIMITS.customerId)
  readonly customerId?: string;

  @Describe(`Needs ${MANAGE_ORDERS}, and must be in the past. By default now.`)
  @IsOptional()
  @IsInstant()
  readonly placedAt?: Date;
}

@CommandHandler(PlaceOrder)
export class PlaceOrderHandler {
  constructor(
    private readonly orders: Orders,
    private readonly prices: PriceList,
    private readonly caller: CurrentCaller,
    private readonly ids: Ids,
    private readonly clock: Clock,
  ) {}

  async execute(command: PlaceOrder): Promise<Result<Created>> {
    const now = this.clock.now();
    const { lines, shippingAddress, customerId = this.caller.get().id, placedAt = now } = command;
    const offers = await this.prices.offersFor(lines.map(({ productId }) => productId));

    const id = this.ids.next();
    const order = Order.place(id, { customerId, placedAt, lines, shippingAddress }, offers, now);
    if (!order.ok) return order;
    return (await this.orders.save(order.value)).map(() => ({ id }));
  }
}
