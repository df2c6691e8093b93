import { INSTANT } from '@cleave/shared/infrastructure';
import type { Grain } from '@cleave/statistics/domain';
import { Column, Entity, Index, PrimaryColumn } from 'typeorm';

@Entity('period_sales')
export class PeriodSalesRecord {
  @PrimaryColumn('text') grain!: Grain;
  @PrimaryColumn(INSTANT) startsAt!: Date;
  @PrimaryColumn('text') currency!: string;
  @Column('bigint') orders!: number;
  @Column('bigint') units!: number;
  @Column('numeric') amount!: string;
}

@Entity('product_sales')
@Index('product_sales_by_revenue', ['currency', 'amount'])
export class ProductSalesRecord {
  @PrimaryColumn('uuid') productId!: string;
  @PrimaryColumn('text') currency!: string;
  @Column('text') sku!: string;
  @Column('text') name!: string;
  @Column('bigint') units!: number;
  @Column('numeric') amount!: string;
}
