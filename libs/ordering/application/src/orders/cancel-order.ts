import { ORDER_LIMITS, ORDER_NOT_FOUND, Orders } from '@cleave/ordering/domain';
import { Authorize } from '@cleave/shared/application';
import { fail, type Result } from '@cleave/shared/domain';
import { Command, CommandHandler } from '@nestjs/cqrs';
import { IsUUID, Length } from 'class-validator';
import { OwnsOrder } from './owns-order';

@Authorize(OwnsOrder)
export class CancelOrder extends Command<Result> {
  @IsUUID() readonly id!: string;
  @Length(1, ORDER_LIMITS.reason) readonly reason!: string;
}

@CommandHandler(CancelOrder)
export class CancelOrderHandler {
  constructor(private readonly orders: Orders) {}

  async execute({ id, reason }: CancelOrder): Promise<Result> {
    const order = await this.orders.find(id);
    if (!order) return fail(ORDER_NOT_FOUND);
    return order.cancel(reason).andThen(() => this.orders.save(order));
  }
}
