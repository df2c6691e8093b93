import { Column, Entity, PrimaryColumn } from 'typeorm';

@Entity('product_labels')
export class ProductLabelRecord {
  @PrimaryColumn('uuid') productId!: string;
  @Column('text') sku!: string;
  @Column('text') name!: string;
}

@Entity('counters')
export class CounterRecord {
  @PrimaryColumn('text') name!: string;
  @Column('bigint') value!: number;
}
