import { webRoutes } from '../service/web/routes.ts';

/** The web console. A checkout builds it when it is first asked for, and the package holds it ready. */
export const WEB_ROUTES = webRoutes(async () => (await import('#assets')).webFiles());
