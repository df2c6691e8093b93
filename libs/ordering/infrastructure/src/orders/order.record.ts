import { ORDER_LIMITS, type OrderStatus, type ShippingAddress } from '@cleave/ordering/domain';
import { AggregateRecord, INSTANT } from '@cleave/shared/infrastructure';
import {
  Column,
  Entity,
  Index,
  JoinColumn,
  ManyToOne,
  OneToMany,
  PrimaryColumn,
  type Relation,
} from 'typeorm';

@Entity('orders')
@Index('orders_by_time', ['placedAt', 'id'])
@Index('orders_by_customer', ['customerId', 'placedAt', 'id'])
@Index('orders_by_status', ['status', 'placedAt', 'id'])
export class OrderRecord extends AggregateRecord {
  @Column('varchar', { length: ORDER_LIMITS.customerId }) customerId!: string;
  @Column('text') status!: OrderStatus;
  @Column('text', { nullable: true }) reason!: string | null;
  @Column(INSTANT) placedAt!: Date;
  @Column('text') currency!: string;
  @Column('numeric') total!: string;
  @Column('jsonb') shippingAddress!: ShippingAddress;
  @OneToMany(() => OrderLineRecord, (line) => line.order) lines!: OrderLineRecord[];
}

@Entity('order_lines')
export class OrderLineRecord {
  @PrimaryColumn('uuid') orderId!: string;
  @PrimaryColumn('smallint') position!: number;
  @Column('uuid') productId!: string;
  @Column('text') sku!: string;
  @Column('text') name!: string;
  @Column('integer') quantity!: number;
  @Column('numeric') unitPrice!: string;
  @Column('numeric') total!: string;

  @ManyToOne(() => OrderRecord, (order) => order.lines, { onDelete: 'CASCADE' })
  @JoinColumn({ name: 'order_id', foreignKeyConstraintName: 'order_lines_belong_to_order' })
  order?: Relation<OrderRecord>;
}
