// Between API Gateway's events and the web's own Request and Response.
import { isUtf8 } from 'node:buffer';
import { unescape as decode } from 'node:querystring';
import type { APIGatewayProxyEvent, APIGatewayProxyResult } from 'aws-lambda';
import type { Credential } from '../core/access/caller.ts';
import type { Arrival } from '../service/http/route.ts';
import { mapValues } from '../store/schema.ts';

/** API Gateway fills these in once the caller has proved that it holds the key. No header or body can. */
export function credentialInEvent({ requestContext }: APIGatewayProxyEvent): Credential | undefined {
  const { clientCert, userArn } = requestContext?.identity ?? {};
  if (clientCert?.clientCertPem) return { kind: 'certificate', pem: clientCert.clientCertPem };
  return userArn ? { kind: 'role', arn: userArn } : undefined;
}

export function arrivalOf(event: APIGatewayProxyEvent): Arrival {
  const { httpMethod, resource, pathParameters, requestContext } = event;
  const [called, path] = [calledPath(event), event.path ?? resource];
  return {
    route: `${httpMethod} ${resource}`,
    params: mapValues(pathParameters ?? {}, (value) => value && decode(value)),
    sourceIp: requestContext?.identity?.sourceIp,
    base: called.endsWith(path) ? called.slice(0, -path.length) : '',
  };
}

export function requestOf(event: APIGatewayProxyEvent): Request {
  const { httpMethod: method, body, isBase64Encoded, queryStringParameters, requestContext } = event;
  const url = new URL(
    `${requestContext?.protocol === LOCAL_PROTOCOL ? 'http' : 'https'}://${requestContext?.domainName ?? 'localhost'}`,
  );
  url.pathname = calledPath(event);
  url.search = String(new URLSearchParams(defined(queryStringParameters)));
  // API Gateway lets through characters that a header may not hold.
  const headers = defined(event.headers).filter(([name, value]) => /^[\w-]+$/.test(name) && !/[^\t -\xff]/.test(value));
  const hasBody = method !== 'GET' && method !== 'HEAD';
  const bytes = hasBody ? Buffer.from(body ?? '', isBase64Encoded ? 'base64' : 'utf8') : undefined;
  return new Request(url, { method, headers, body: bytes });
}

export async function resultOf(response: Response): Promise<APIGatewayProxyResult> {
  const bytes = Buffer.from(await response.arrayBuffer());
  const { 'set-cookie': hasCookies, ...headers } = Object.fromEntries(response.headers);
  const isText = /json|xml|^text\//.test(headers['content-type'] ?? 'text/') && isUtf8(bytes);
  return {
    statusCode: response.status,
    headers,
    ...(hasCookies && { multiValueHeaders: { 'set-cookie': response.headers.getSetCookie() } }),
    ...(isText ? { body: bytes.toString() } : { body: bytes.toString('base64'), isBase64Encoded: true }),
  };
}

/** API Gateway speaks only HTTPS. A gateway on loopback gives this as the protocol, to say that it does not. */
export const LOCAL_PROTOCOL = 'plain HTTP';

/** `event.path` lacks the stage, which starts every URL under IAM. */
function calledPath({ requestContext, path, resource }: APIGatewayProxyEvent): string {
  return requestContext?.path ?? path ?? resource;
}

function defined(fields: Readonly<Record<string, string | undefined>> | null): [string, string][] {
  return Object.entries(fields ?? {}).filter((field): field is [string, string] => field[1] !== undefined);
}
