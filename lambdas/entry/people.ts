import { join } from 'node:path';
import { ROUTES } from '../../service/routes.ts';
import { readWebFolder } from '../../service/web/folder.ts';
import { webRoutes } from '../../service/web/routes.ts';
import { httpHandler } from '../api.ts';
import { deployed } from './services.ts';

const routes = { ...ROUTES.people, ...webRoutes(() => readWebFolder(join(import.meta.dirname, 'app'))) };

export const handler = deployed((services) =>
  httpHandler({ ...services, signIn: { secret: process.env.CBC_SIGN_IN_SECRET } }, routes),
);
