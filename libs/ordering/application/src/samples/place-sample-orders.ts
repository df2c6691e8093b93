import { PriceList } from '@cleave/ordering/domain';
import { build, Clock, type Input, SampleData, sampleId } from '@cleave/shared/application';
import { fail, ok, type Result, unavailable } from '@cleave/shared/domain';
import { Command, CommandBus, CommandHandler } from '@nestjs/cqrs';
import { PlaceOrder } from '../orders/place-order';

const [PRODUCTS, CUSTOMERS, ORDERS] = [8, 5, 36];
const TIME_BETWEEN_ORDERS_MS = 19 * 3_600_000;

@SampleData()
export class PlaceSampleOrders extends Command<Result> {}

@CommandHandler(PlaceSampleOrders)
export class PlaceSampleOrdersHandler {
  constructor(
    private readonly commands: CommandBus,
    private readonly prices: PriceList,
    private readonly clock: Clock,
  ) {}

  async execute(): Promise<Result> {
    const offers = await this.prices.offersFor([sampleId(PRODUCTS - 1)]);
    if (offers.size === 0) {
      return fail(unavailable('no-sample-products', 'The sample products have not arrived yet.'));
    }
    for (let index = 0; index < ORDERS; index++) {
      const placed = await this.commands.execute(build(PlaceOrder, this.sampleOrder(index)));
      if (!placed.ok) return placed;
    }
    return ok();
  }

  private sampleOrder(index: number): Input<PlaceOrder> {
    return {
      customerId: `sample-customer-${(index % CUSTOMERS) + 1}`,
      placedAt: new Date(this.clock.now().getTime() - (ORDERS - index) * TIME_BETWEEN_ORDERS_MS),
      lines: Array.from({ length: (index % 3) + 1 }, (_, line) => ({
        productId: sampleId((index * 3 + line * 5) % PRODUCTS),
        quantity: ((index + line) % 4) + 1,
      })),
      shippingAddress: { line1: `${index + 1} Sample Street`, city: 'Sampleton', country: 'US' },
    };
  }
}
