import { Repository } from '@cleave/shared/domain';
import type { Order } from './order';

export abstract class Orders extends Repository<Order> {}
