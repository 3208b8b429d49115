// What API Gateway does on AWS: turns HTTP requests into events for the handlers.
import { createServer, type IncomingMessage, type Server } from 'node:http';
import type { APIGatewayProxyEvent, APIGatewayProxyResult } from 'aws-lambda';
import { quote } from '../../core/problem.ts';
import { RequestError } from '../../service/http/answer.ts';
import { type HttpContext, type HttpHandler, render } from '../../service/http/handler.ts';
import { MAX_BODY_BYTES } from '../../service/http/request.ts';
import { lambdaContext } from './lambda-runtime.ts';

/** By method and resource, as `GET /alerts/{id}`. */
export type Resources = ReadonlyMap<string, HttpHandler>;

export const REQUESTS_AT_ONCE = 100;

const OWN_HOST = /^(127\.0\.0\.1|localhost)(:\d+)?$/i;

/** Whoever reaches loopback is taken for an operator. */
export function localContext(): HttpContext {
  return { ...lambdaContext(), credentialOf: () => ({ kind: 'operator', name: 'local' }) };
}

/** As on AWS, a flood of any other route is turned away before it can hold up a Cancel. */
function sparing(route: string, handler: HttpHandler, now: () => number): HttpHandler {
  if (route === 'POST /alerts') return handler;
  const message = `${route} has ${REQUESTS_AT_ONCE} requests in hand; send this again in 1 s`;
  const { answer } = new RequestError(429, 'too-many-requests', message, { 'retry-after': '1' });
  let inHand = 0;
  return async (event, context) => {
    if (inHand === REQUESTS_AT_ONCE) return render(answer, event, now());
    inHand++;
    return handler(event, context).finally(() => inHand--);
  };
}

export function createGateway(routes: Resources, now: () => number): Server {
  const resources = new Map(Array.from(routes, ([route, handler]) => [route, sparing(route, handler, now)]));
  return createServer((request, response) => {
    respond(request, resources, now).then(
      ({ statusCode, headers, body, isBase64Encoded }) => {
        response.writeHead(statusCode, headers as Record<string, string>);
        response.end(Buffer.from(body, isBase64Encoded ? 'base64' : 'utf8'));
      },
      () => response.destroy(),
    );
  });
}

async function respond(
  request: IncomingMessage,
  resources: Resources,
  now: () => number,
): Promise<APIGatewayProxyResult> {
  const [path = '', query] = (request.url ?? '').split('?', 2);
  const event = {
    httpMethod: request.method,
    path,
    headers: request.headers,
    queryStringParameters: Object.fromEntries(new URLSearchParams(query)),
    body: (await readBody(request)).toString('base64'),
    isBase64Encoded: true,
    requestContext: { identity: { sourceIp: request.socket.remoteAddress } },
  } as APIGatewayProxyEvent;
  const refuse = (
    status: number,
    code: string,
    message: string,
    headers?: Record<string, string>,
  ): APIGatewayProxyResult => render(new RequestError(status, code, message, headers).answer, event, now());

  // Nothing here asks who is calling, so no web page may call, by its own name or by one that points at loopback.
  const { host = '', origin } = request.headers;
  if (!OWN_HOST.test(host) || (origin !== undefined && origin !== `http://${host}`)) {
    return refuse(
      403,
      'foreign-origin',
      'the local stack answers only requests to 127.0.0.1 or localhost, from no other origin',
    );
  }

  const matches = [...resources].flatMap(([route, handler]) => {
    const [method = '', resource = ''] = route.split(' ');
    const found = new RegExp(`^${resource.replace(/\{(\w+)\}/g, '(?<$1>[^/]+)')}/?$`).exec(path);
    return found ? [{ method, resource, handler, pathParameters: { ...found.groups } }] : [];
  });
  const match = matches.find(({ method }) => method === request.method);
  if (match)
    return match.handler({ ...event, resource: match.resource, pathParameters: match.pathParameters }, localContext());
  if (matches.length === 0)
    return refuse(404, 'no-route', `there is no route ${quote(path)}; alerts are posted to /alerts`);
  const allow = [...new Set(matches.map(({ method }) => method))].join(', ');
  return refuse(405, 'wrong-method', `${quote(path)} takes ${allow}`, { allow });
}

/** Keeps little more than the handlers take, which is enough for them to refuse it. */
async function readBody(request: IncomingMessage): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    if (size <= MAX_BODY_BYTES) chunks.push(chunk);
    size += chunk.length;
  }
  return Buffer.concat(chunks);
}
