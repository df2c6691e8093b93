import { ORDER_NOT_FOUND } from '@cleave/ordering/domain';
import type { Caller, Policy } from '@cleave/shared/application';
import { fail, ok, type Result } from '@cleave/shared/domain';
import { Injectable } from '@nestjs/common';
import { MANAGE_ORDERS } from '../permissions';
import { OrderViews } from './order-views';

/** Someone else's order looks like none at all, so that ids cannot be probed. */
@Injectable()
export class OwnsOrder implements Policy<{ id: string }> {
  constructor(private readonly orders: OrderViews) {}

  async check({ id }: { id: string }, caller: Caller): Promise<Result> {
    const isAllowed = caller.can(MANAGE_ORDERS) || (await this.orders.customerOf(id)) === caller.id;
    return isAllowed ? ok() : fail(ORDER_NOT_FOUND);
  }
}
