import { Reservation, Reservations } from '@cleave/catalog/domain';
import { AggregateStore, Implements, type OwnColumns } from '@cleave/shared/infrastructure';
import { ReservationRecord } from './reservation.record';

@Implements(Reservations)
export class ReservationStore
  extends AggregateStore<Reservation, ReservationRecord>
  implements Reservations
{
  protected readonly record = ReservationRecord;

  protected toColumns({ state }: Reservation): OwnColumns<ReservationRecord> {
    return state;
  }

  protected toAggregate({ id, status, lines }: ReservationRecord): Reservation {
    return Reservation.restore(id, { status, lines });
  }
}
