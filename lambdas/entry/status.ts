import { statusHandler } from '../../service/query/handler.ts';
import { deployed } from './services.ts';

export const handler = deployed(statusHandler);
