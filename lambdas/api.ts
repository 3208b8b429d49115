// The handlers behind API Gateway.
import middy from '@middy/core';
import type { APIGatewayProxyEvent, APIGatewayProxyResult, Context } from 'aws-lambda';
import type { Credential } from '../core/access/caller.ts';
import { reasonOf } from '../core/words.ts';
import { type Answer, RequestError, UNAVAILABLE } from '../service/http/answer.ts';
import { endpointOf } from '../service/http/endpoint.ts';
import { render } from '../service/http/render.ts';
import type { Routes } from '../service/http/route.ts';
import { type ApiPart, ROUTES } from '../service/routes.ts';
import type { Services } from '../store/store.ts';
import { arrivalOf, credentialInEvent, requestOf, resultOf } from './proxy-event.ts';

export interface HttpContext extends Context {
  /** A gateway in the same process may say how it knows its callers. Being a function, this cannot come in a request. */
  readonly credentialOf?: (event: APIGatewayProxyEvent) => Credential | undefined;
}

export type HttpHandler = (event: APIGatewayProxyEvent, context: HttpContext) => Promise<APIGatewayProxyResult>;

/** Lambda drops a reply of over 6 MB, and API Gateway then says only that something failed. */
const MAX_REPLY_BYTES = 6 * 1024 * 1024;

const TOO_LONG = new RequestError(
  422,
  'reply-too-large',
  'the reply would be over 6 MB, which is more than Lambda can send; ask for less',
).answer;

/** JSON writes no character in more than six bytes. */
const fitsLambda = (reply: APIGatewayProxyResult): boolean =>
  reply.body.length < MAX_REPLY_BYTES / 7 || Buffer.byteLength(JSON.stringify(reply)) <= MAX_REPLY_BYTES;

export function apiHandler(part: ApiPart, services: Services): HttpHandler {
  return httpHandler(services, ROUTES[part]);
}

/** Previews have the same code, in a function of their own. */
export const submitHandler = (services: Services): HttpHandler =>
  httpHandler(services, { ...ROUTES.submit, ...ROUTES.preview });

export const statusHandler = (services: Services): HttpHandler => apiHandler('status', services);

export function httpHandler(services: Services, routes: Routes): HttpHandler {
  const endpoint = endpointOf(routes, services);
  const refuse = (answer: Answer, event: APIGatewayProxyEvent): Promise<APIGatewayProxyResult> =>
    resultOf(render(answer, requestOf(event), services.now()));
  // Where anything is written, a time-out must end the process, and API Gateway then sends the 503. After a reply of ours
  // Lambda would only freeze the attempt, which could commit at the instance's next request, hours later.
  const onlyReads = Object.keys(routes).every((route) => route.startsWith('GET '));

  return middy<APIGatewayProxyEvent, APIGatewayProxyResult>({ timeoutEarlyInMillis: onlyReads ? 200 : 0 })
    .onError(async (request) => {
      const { error, event } = request;
      services.log.error('a request failed', { resource: event.resource, reason: reasonOf(error) });
      request.response = await refuse(UNAVAILABLE, event);
    })
    .handler(async (event: APIGatewayProxyEvent, { credentialOf = credentialInEvent }: HttpContext) => {
      const arrival = { ...arrivalOf(event), credential: credentialOf(event) };
      const reply = await resultOf(await endpoint(requestOf(event), arrival));
      return fitsLambda(reply) ? reply : refuse(TOO_LONG, event);
    });
}
