import { Repository } from '@cleave/shared/domain';
import type { Reservation } from './reservation';

export abstract class Reservations extends Repository<Reservation> {}
