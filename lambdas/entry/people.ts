import { apiHandler } from '../api.ts';
import { deployed } from './services.ts';

export const handler = deployed((services) =>
  apiHandler('people', { ...services, signIn: { secret: process.env.CBC_SIGN_IN_SECRET } }),
);
