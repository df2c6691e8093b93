import { Stock, Stocks } from '@cleave/catalog/domain';
import { AggregateStore, Implements, type OwnColumns } from '@cleave/shared/infrastructure';
import { StockRecord } from './stock.record';

@Implements(Stocks)
export class StockStore extends AggregateStore<Stock, StockRecord> implements Stocks {
  protected readonly record = StockRecord;

  protected toColumns({ state }: Stock): OwnColumns<StockRecord> {
    return state;
  }

  protected toAggregate({ id, available }: StockRecord): Stock {
    return Stock.restore(id, { available });
  }
}
