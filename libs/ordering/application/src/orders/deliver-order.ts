import { ORDER_NOT_FOUND, Orders } from '@cleave/ordering/domain';
import { Authorize } from '@cleave/shared/application';
import { fail, type Result } from '@cleave/shared/domain';
import { Command, CommandHandler } from '@nestjs/cqrs';
import { IsUUID } from 'class-validator';
import { MANAGE_ORDERS } from '../permissions';

@Authorize(MANAGE_ORDERS)
export class DeliverOrder extends Command<Result> {
  @IsUUID() readonly id!: string;
}

@CommandHandler(DeliverOrder)
export class DeliverOrderHandler {
  constructor(private readonly orders: Orders) {}

  async execute({ id }: DeliverOrder): Promise<Result> {
    const order = await this.orders.find(id);
    if (!order) return fail(ORDER_NOT_FOUND);
    return order.deliver().andThen(() => this.orders.save(order));
  }
}
