// Finds a request's route, for a host that has no gateway in front of it to do so.
import { Hono } from 'hono';
import { quote } from '../../core/problem.ts';
import { RequestError } from './answer.ts';
import { render } from './render.ts';
import type { Arrival, Endpoint } from './route.ts';

/** Who is at the other end of the connection. */
export type Peer = Omit<Arrival, 'route' | 'params'>;

export type Router = (request: Request, peer: Peer) => Promise<Response>;

/** Takes the endpoints by their routes. */
export function routerOf(endpoints: ReadonlyMap<string, Endpoint>, now: () => number): Router {
  const app = new Hono<{ Bindings: Peer; Variables: { allowed?: string[] } }>({ strict: false });
  // As in API Gateway, a path that is spelt out comes before one with a parameter in that place.
  const routes = Array.from(endpoints).toSorted(([a], [b]) => (pathOf(a) < pathOf(b) ? -1 : 1));
  for (const [route, endpoint] of routes) {
    const [method = ''] = route.split(' ');
    const path = pathOf(route)
      .replace(/\{(\w+)\}/g, ':$1')
      .replace(/\{(\w+)\+\}/, ':$1{.+}');
    app.all(path, async (context, next) => {
      const { req, env } = context;
      if (req.method === method || (req.method === 'HEAD' && method === 'GET')) {
        return endpoint(req.raw, { ...env, route, params: req.param() });
      }
      context.set('allowed', [...(context.get('allowed') ?? []), method]);
      return next();
    });
  }
  app.notFound((context) => {
    const [path, allow] = [quote(context.req.path), [...new Set(context.get('allowed'))].sort().join(', ')];
    const { answer } = allow
      ? new RequestError(405, 'wrong-method', `${path} takes ${allow}`, { allow })
      : new RequestError(404, 'no-route', `there is no route ${path}; alerts are posted to /alerts`);
    return render(answer, context.req.raw, now());
  });
  // Hono would write it to the console, and answer 500.
  app.onError((error) => {
    throw error;
  });
  return async (request, peer) => app.fetch(request, peer);
}

const pathOf = (route: string): string => route.slice(route.indexOf(' ') + 1);
