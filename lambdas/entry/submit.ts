import { submitHandler } from '../api.ts';
import { deployed } from './services.ts';

export const handler = deployed(submitHandler);
