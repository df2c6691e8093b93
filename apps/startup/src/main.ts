import { runApplication } from '@cleave/shared/host';
import { definition } from './definition';

runApplication(definition);
