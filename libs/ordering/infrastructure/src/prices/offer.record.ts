import { Column, Entity, PrimaryColumn } from 'typeorm';

@Entity('offers')
export class OfferRecord {
  @PrimaryColumn('uuid') productId!: string;
  @Column('text') sku!: string;
  @Column('text') name!: string;
  @Column('numeric') amount!: string;
  @Column('text') currency!: string;
  @Column('boolean') isWithdrawn!: boolean;
  @Column('bigint') revision!: number;
}
