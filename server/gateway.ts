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

/** As long as a Lambda has. The sweep counts on no attempt to store a message being begun later. */
const TIMEOUT_MS = 29_000;

const OWN_HOST = /^(127(\.\d+){3}|localhost|\[::1\])(:\d+)?$/i;

/** Whoever reaches loopback is taken for an operator. So no web page may call, by its own name or by one that points here. */
const openDoor: Door = ({ headers: { host = '', origin } }) => {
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
    const late = new AbortController();
    const timer = setTimeout(() => late.abort(), TIMEOUT_MS);
    try {
      const peer = { credential: door(incoming), sourceIp: incoming.socket.remoteAddress };
      return await router(requestOf(incoming, late.signal), peer);
    } catch (error) {
      if (!(error instanceof RequestError)) throw error;
      const headers = { accept: incoming.headers.accept ?? '' };
      return render(error.answer, new Request('http://localhost', { headers }), now());
    } finally {
      clearTimeout(timer);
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

function requestOf(incoming: IncomingMessage, signal: AbortSignal): Request {
  const { method = 'GET', url = '', headers, socket } = incoming;
  const origin = `${socket instanceof TLSSocket ? 'https' : 'http'}://${headers.host}`;
  const init = {
    method,
    headers: Object.entries(headers).map(([name, value]): [string, string] => [name, String(value)]),
    body: method === 'GET' || method === 'HEAD' ? undefined : lazyBody(incoming),
    duplex: 'half',
    signal,
  } as const;
  try {
    return new Request(url.startsWith('/') ? new URL(origin).origin + url : url, init);
  } catch {
    throw new RequestError(400, 'bad-request', "the request's method, host name or path cannot be read");
  }
}

/** Nothing is read until a route asks, so a stranger's body takes no memory. */
function lazyBody(incoming: IncomingMessage): ReadableStream<Uint8Array> {
  async function pull(stream: ReadableStreamDefaultController<Uint8Array>): Promise<void> {
    let size = 0;
    try {
      for await (const chunk of incoming as AsyncIterable<Buffer>) {
        // A little more than the routes take is enough for them to refuse it.
        if (size <= MAX_BODY_BYTES) stream.enqueue(chunk);
        size += chunk.length;
      }
      stream.close();
    } catch {
      stream.error(new RequestError(400, 'bad-request', 'the connection ended before the body did'));
    }
  }
  return new ReadableStream({ pull }, { highWaterMark: 0 });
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
