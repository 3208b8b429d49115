// What API Gateway does on AWS: takes requests off the wire, says who sent them, and hands each to its route.
import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { TLSSocket } from 'node:tls';
import type { Credential } from '../core/access/caller.ts';
import { RequestError } from '../service/http/answer.ts';
import { render } from '../service/http/render.ts';
import { MAX_BODY_BYTES } from '../service/http/request.ts';
import type { Endpoint } from '../service/http/route.ts';
import { routerOf } from '../service/http/router.ts';
import { MESSAGE_ROUTE } from '../service/routes.ts';

/** By route, as `GET /alerts/{id}`. */
export type Endpoints = ReadonlyMap<string, Endpoint>;

/** Says what the caller has proved, if anything. It throws a `RequestError` to turn the caller away. */
export type Door = (request: IncomingMessage) => Credential | undefined;

export const REQUESTS_AT_ONCE = 100;

const OWN_HOST = /^(127(\.\d+){3}|localhost|\[::1\])(:\d+)?$/i;

/** Whoever reaches loopback is taken for an operator. So no web page may call, by its own name or by one that points here. */
export const openDoor: Door = ({ headers: { host = '', origin } }) => {
  if (OWN_HOST.test(host) && (origin === undefined || origin === `http://${host}`)) {
    return { kind: 'operator', name: 'local' };
  }
  const message = 'without TLS this CBC answers only requests to 127.0.0.1 or localhost, from no other origin';
  throw new RequestError(403, 'foreign-origin', message);
};

/** One endpoint for all these routes, as entries of `Endpoints`. */
export function serving(routes: object, endpoint: Endpoint): [string, Endpoint][] {
  return Object.keys(routes).map((route) => [route, endpoint]);
}

export function gateway(endpoints: Endpoints, now: () => number, door: Door = openDoor): RequestListener {
  const router = routerOf(new Map(Array.from(endpoints, ([route, one]) => [route, sparing(route, one, now)])), now);

  async function respond(incoming: IncomingMessage): Promise<Response> {
    try {
      const peer = { credential: door(incoming), sourceIp: incoming.socket.remoteAddress };
      return await router(await requestOf(incoming), peer);
    } catch (error) {
      if (!(error instanceof RequestError)) throw error;
      const headers = { accept: incoming.headers.accept ?? '' };
      return render(error.answer, new Request('http://localhost', { headers }), now());
    }
  }

  return (incoming, outgoing) =>
    respond(incoming)
      .then((response) => send(response, outgoing))
      .catch(() => outgoing.destroy());
}

/** As on AWS, a flood of any other route is turned away before it can hold up a Cancel. */
function sparing(route: string, endpoint: Endpoint, now: () => number): Endpoint {
  if (route === MESSAGE_ROUTE) return endpoint;
  const message = `${route} has ${REQUESTS_AT_ONCE} requests in hand; send this again in 1 s`;
  const { answer } = new RequestError(429, 'too-many-requests', message, { 'retry-after': '1' });
  let inHand = 0;
  return async (request, arrival) => {
    if (inHand === REQUESTS_AT_ONCE) return render(answer, request, now());
    inHand++;
    return endpoint(request, arrival).finally(() => inHand--);
  };
}

async function requestOf(incoming: IncomingMessage): Promise<Request> {
  const { method = 'GET', url = '', headers, socket } = incoming;
  const body = method === 'GET' || method === 'HEAD' ? undefined : await readBody(incoming);
  const origin = `${socket instanceof TLSSocket ? 'https' : 'http'}://${headers.host}`;
  const fields = Object.entries(headers).map(([name, value]): [string, string] => [name, String(value)]);
  try {
    return new Request(url.startsWith('/') ? new URL(origin).origin + url : url, { method, headers: fields, body });
  } catch {
    throw new RequestError(400, 'bad-request', "the request's method, host name or path cannot be read");
  }
}

/** Keeps little more than the routes take, which is enough for them to refuse it. */
async function readBody(incoming: IncomingMessage): Promise<Buffer<ArrayBuffer>> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of incoming as AsyncIterable<Buffer>) {
    if (size <= MAX_BODY_BYTES) chunks.push(chunk);
    size += chunk.length;
  }
  return Buffer.concat(chunks);
}

async function send(response: Response, outgoing: ServerResponse): Promise<void> {
  const body = Buffer.from(await response.arrayBuffer());
  const cookies = response.headers.getSetCookie();
  outgoing.writeHead(response.status, {
    ...Object.fromEntries(response.headers),
    ...(cookies.length > 0 && { 'set-cookie': cookies }),
  });
  outgoing.end(body);
}
