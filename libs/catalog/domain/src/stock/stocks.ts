import { Repository } from '@cleave/shared/domain';
import type { Stock } from './stock';

export abstract class Stocks extends Repository<Stock> {}
