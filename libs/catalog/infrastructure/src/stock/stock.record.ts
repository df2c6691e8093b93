import { AggregateRecord } from '@cleave/shared/infrastructure';
import { Check, Column, Entity } from 'typeorm';

@Entity('stock')
@Check('stock_is_not_negative', 'available >= 0')
export class StockRecord extends AggregateRecord {
  @Column('bigint') available!: number;
}
