import { ORDER_NOT_FOUND, Orders } from '@cleave/ordering/domain';
import { Authorize } from '@cleave/shared/application';
import { fail, type Result } from '@cleave/shared/domain';
import { Command, CommandHandler } from '@nestjs/cqrs';
import { IsUUID } from 'class-validator';
import { MANAGE_ORDERS } from '../permissions';

@Authorize(MANAGE_ORDERS)
export class ShipOrder extends Command<Result> {
  @IsUUID() readonly id!: string;
}

@CommandHandler(ShipOrder)
export class ShipOrderHandler {
  constructor(private readonly orders: Orders) {}

  async execute({ id }: ShipOrder): Promise<Result> {
    const order = await this.orders.find(id);
    if (!order) return fail(ORDER_NOT_FOUND);
    return order.ship().andThen(() => this.orders.save(order));
  }
}
