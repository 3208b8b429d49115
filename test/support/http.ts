import { lambdaContext, localContext } from '../../lab/stack/lambda-runtime.ts';
import { submitHandler } from '../../lambdas/api.ts';
import { cap } from './world.ts';

/** Calls a handler as API Gateway would with this `identity`, or with none as the local gateway does. */
export async function call(
  handler,
  route,
  {
    body = '',
    headers = { Accept: 'application/json' },
    query = null,
    path = null,
    identity = undefined,
    called = undefined,
  } = {},
) {
  const [httpMethod, resource] = route.split(' ');
  const event = {
    httpMethod,
    resource,
    headers,
    pathParameters: path,
    queryStringParameters: query,
    body: Buffer.from(body).toString('base64'),
    isBase64Encoded: true,
    requestContext: { path: called, identity: { sourceIp: '127.0.0.1', ...identity } },
  };
  const reply = await handler(event, identity ? lambdaContext() : localContext());
  return { ...reply, json: reply.headers['content-type'].includes('json') ? JSON.parse(reply.body) : undefined };
}

/** Posts the CAP message with these fields. */
export const post = (services, fields = {}) => call(submitHandler(services), 'POST /alerts', { body: cap(fields) });
