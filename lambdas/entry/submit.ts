import { submitHandler } from '../../service/intake/handler.ts';
import { deployed } from './services.ts';

export const handler = deployed(submitHandler);
