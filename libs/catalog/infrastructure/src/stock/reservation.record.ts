import type { ReservationStatus, ReservedLine } from '@cleave/catalog/domain';
import { AggregateRecord } from '@cleave/shared/infrastructure';
import { Column, Entity } from 'typeorm';

@Entity('reservations')
export class ReservationRecord extends AggregateRecord {
  @Column('text') status!: ReservationStatus;
  @Column('jsonb') lines!: readonly ReservedLine[];
}
