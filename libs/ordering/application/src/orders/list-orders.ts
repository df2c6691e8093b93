import { ORDER_STATUSES } from '@cleave/ordering/domain';
import { CurrentCaller, Listed, ListQuery, type Page, SignedIn } from '@cleave/shared/application';
import { ok, type Result } from '@cleave/shared/domain';
import { QueryHandler } from '@nestjs/cqrs';
import { MANAGE_ORDERS } from '../permissions';
import { type OrderView, OrderViews } from './order-views';

@SignedIn()
@Listed({
  fields: { status: ORDER_STATUSES, placedAt: 'instant', customerId: 'text' },
  defaultSort: '-placedAt',
})
export class ListOrders extends ListQuery<OrderView> {}

@QueryHandler(ListOrders)
export class ListOrdersHandler {
  constructor(
    private readonly orders: OrderViews,
    private readonly caller: CurrentCaller,
  ) {}

  async execute(query: ListOrders): Promise<Result<Page<OrderView>>> {
    const caller = this.caller.get();
    return ok(await this.orders.list(query, caller.can(MANAGE_ORDERS) ? undefined : caller.id));
  }
}
