import { runApplication } from '@cleave/shared/host';
import { POST_OFFICE } from './post-office';

runApplication({ title: 'Post office', contexts: POST_OFFICE });
