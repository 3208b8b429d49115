import { statusHandler } from '../api.ts';
import { deployed } from './services.ts';

export const handler = deployed(statusHandler);
