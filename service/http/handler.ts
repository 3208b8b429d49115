import { randomUUID } from 'node:crypto';
import middy from '@middy/core';
import type { APIGatewayProxyEvent, APIGatewayProxyResult, Context } from 'aws-lambda';
import type { Credential } from '../../core/access/caller.ts';
import { writeReply } from '../../core/cap/reply.ts';
import { CBC_SENDER } from '../../core/status/wording.ts';
import { reasonOf } from '../../core/words.ts';
import type { Services } from '../../store/store.ts';
import { credentialInEvent } from './access.ts';
import { type Answer, RequestError, refusalAnswer } from './answer.ts';
import { refusalRecorder } from './refusals.ts';
import { wantsJson } from './request.ts';

export interface HttpContext extends Context {
  /** A gateway in the same process may say how it knows its callers. Being a function, this cannot come in a request. */
  readonly credentialOf?: (event: APIGatewayProxyEvent) => Credential | undefined;
}

export type HttpHandler = (event: APIGatewayProxyEvent, context: HttpContext) => Promise<APIGatewayProxyResult>;

/** By method and API Gateway resource: `GET /alerts/{id}`. */
export type Routes<Route extends string = string> = Readonly<
  Record<Route, (event: APIGatewayProxyEvent, credential: Credential) => Promise<Answer>>
>;

const UNAVAILABLE: Answer = {
  ...refusalAnswer(503, [
    { code: 'unavailable', message: 'the request could not be completed; send it again, which is always safe' },
  ]),
  headers: { 'retry-after': '1' },
};

const ANONYMOUS: Answer = refusalAnswer(401, [
  {
    code: 'no-credential',
    message: 'the request has no credential; present a client certificate, or sign it with IAM',
  },
]);

/** Lambda drops a reply of over 6 MB, and API Gateway then says only that something failed. */
const MAX_REPLY_BYTES = 6 * 1024 * 1024;

const TOO_LONG: Answer = refusalAnswer(422, [
  {
    code: 'reply-too-large',
    message: 'the reply would be over 6 MB, which is more than Lambda can send; ask for less',
  },
]);

/** JSON writes no character in more than six bytes. */
const fitsLambda = (reply: APIGatewayProxyResult): boolean =>
  reply.body.length < MAX_REPLY_BYTES / 7 || Buffer.byteLength(JSON.stringify(reply)) <= MAX_REPLY_BYTES;

/**
 * No route is reached without a credential, and whatever is thrown becomes a reply. Unless `timeoutEarlyInMillis` is 0,
 * middy also throws that long before a time-out, and the route's work goes on.
 */
export function httpHandler(services: Services, routes: Routes, { timeoutEarlyInMillis = 200 } = {}): HttpHandler {
  const { log, now } = services;
  const recordRefusal = refusalRecorder(services);

  async function answerOf(event: APIGatewayProxyEvent, credential: Credential): Promise<Answer> {
    try {
      const route = routes[`${event.httpMethod} ${event.resource}`];
      if (!route) throw new RequestError(404, 'no-route', 'there is no such route');
      return await route(event, credential);
    } catch (error) {
      if (error instanceof RequestError) return error.answer;
      throw error;
    }
  }

  return middy<APIGatewayProxyEvent, APIGatewayProxyResult>({ timeoutEarlyInMillis })
    .onError(async (request) => {
      const { error, event } = request;
      log.error('a request failed', { resource: event.resource, reason: reasonOf(error) });
      request.response = render(UNAVAILABLE, event, now());
    })
    .handler(async (event: APIGatewayProxyEvent, { credentialOf = credentialInEvent }: HttpContext) => {
      const credential = credentialOf(event);
      const answer = credential ? await answerOf(event, credential) : ANONYMOUS;
      await recordRefusal(answer, event, credential);
      const reply = render(answer, event, now());
      return fitsLambda(reply) ? reply : render(TOO_LONG, event, now());
    });
}

export function render(answer: Answer, event: APIGatewayProxyEvent, now: number): APIGatewayProxyResult {
  const { statusCode, json, cap, bytes } = answer;
  const reply = (type: string, body: string): APIGatewayProxyResult => ({
    statusCode,
    headers: {
      'content-type': type,
      'x-content-type-options': 'nosniff',
      'cache-control': 'no-store',
      ...answer.headers,
    },
    body,
  });
  // Never as XML: a browser would run any script in it.
  if (bytes)
    return { ...reply('application/octet-stream', Buffer.from(bytes).toString('base64')), isBase64Encoded: true };
  if (!cap || wantsJson(event)) return reply('application/json', `${JSON.stringify(json)}\n`);
  return reply(
    'application/xml; charset=utf-8',
    writeReply({ ...cap, identifier: randomUUID(), sender: CBC_SENDER, sent: now }),
  );
}
