import { reviewHandler } from '../queues.ts';
import { deployed } from './services.ts';

export const handler = deployed(reviewHandler);
