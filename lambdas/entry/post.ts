import { postHandler } from '../queues.ts';
import { deployed } from './services.ts';

export const handler = deployed(postHandler);
