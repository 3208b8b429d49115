// Calls the Lambdas' handlers as AWS would: with its events, and a context for each call.
import { randomUUID } from 'node:crypto';
import type { APIGatewayProxyEvent, Context, SQSRecord } from 'aws-lambda';
import type { HttpContext, HttpHandler } from '../../lambdas/api.ts';
import { LOCAL_PROTOCOL } from '../../lambdas/proxy-event.ts';
import type { QueueHandler } from '../../lambdas/queues.ts';
import type { Endpoint } from '../../service/http/route.ts';
import type { BatchWork } from '../../service/jobs.ts';
import { mapValues } from '../../store/schema.ts';

const TIMEOUT_MS = 29_000;

export function lambdaContext(): Context {
  const deadline = performance.now() + TIMEOUT_MS;
  return { awsRequestId: randomUUID(), getRemainingTimeInMillis: () => deadline - performance.now() } as Context;
}

/** For a caller on loopback. */
export function localContext(): HttpContext {
  return { ...lambdaContext(), credentialOf: () => ({ kind: 'operator', name: 'local' }) };
}

export function behindApiGateway(handler: HttpHandler): Endpoint {
  return async (request, { route, params, credential, sourceIp }) => {
    const [httpMethod, resource] = route.split(' ');
    const { host, pathname: path, searchParams } = new URL(request.url);
    const event = {
      httpMethod,
      resource,
      path,
      headers: Object.fromEntries(request.headers),
      pathParameters: mapValues(params, (value) => value && encodeURIComponent(value)),
      queryStringParameters: Object.fromEntries(searchParams),
      body: Buffer.from(await request.arrayBuffer()).toString('base64'),
      isBase64Encoded: true,
      requestContext: { domainName: host, protocol: LOCAL_PROTOCOL, identity: { sourceIp } },
    } as APIGatewayProxyEvent;
    const reply = await handler(event, { ...lambdaContext(), credentialOf: () => credential });
    const headers = Object.entries({ ...reply.headers, ...reply.multiValueHeaders }).flatMap(([name, values]) =>
      [values].flat().map((value): [string, string] => [name, String(value)]),
    );
    const body = reply.body ? Buffer.from(reply.body, reply.isBase64Encoded ? 'base64' : 'utf8') : undefined;
    return new Response(body, { status: reply.statusCode, headers });
  };
}

export function behindSqs(handler: QueueHandler): BatchWork {
  return async (jobs) => {
    const Records = jobs.map(
      ({ id, body, receiveCount }) =>
        ({ messageId: id, body, attributes: { ApproximateReceiveCount: String(receiveCount) } }) as SQSRecord,
    );
    const { batchItemFailures } = await handler({ Records }, lambdaContext());
    return batchItemFailures.map(({ itemIdentifier }) => itemIdentifier);
  };
}
