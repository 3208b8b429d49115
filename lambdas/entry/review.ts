import { reviewHandler } from '../../service/report/handler.ts';
import { deployed } from './services.ts';

export const handler = deployed(reviewHandler);
