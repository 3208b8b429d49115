import type { APIGatewayProxyEvent } from 'aws-lambda';
import { LIMITS } from '../../core/cap/limits.ts';
import { quote } from '../../core/problem.ts';
import { RequestError } from './answer.ts';

export const MAX_BODY_BYTES = LIMITS.bytes;

/** Under API Gateway's 29 s. */
const MAX_WAIT_SECONDS = 25;

export function bodyOf({ body, isBase64Encoded }: APIGatewayProxyEvent): Uint8Array {
  const bytes = Buffer.from(body ?? '', isBase64Encoded ? 'base64' : 'utf8');
  if (bytes.length <= MAX_BODY_BYTES) return bytes;
  throw new RequestError(
    413,
    'too-large',
    'the body is over 4 MB; leave out embedded resources, or simplify the polygons',
  );
}

/** As the caller wrote it, with no slash at its end. `event.path` lacks the stage, which starts every URL under IAM. */
export function calledPath({ requestContext, resource }: APIGatewayProxyEvent): string {
  return (requestContext.path ?? resource).replace(/\/+$/, '');
}

export function numberParameter(event: APIGatewayProxyEvent, name: string): number | undefined {
  const text = event.queryStringParameters?.[name];
  if (text === undefined) return undefined;
  if (/^\d{1,9}(\.\d+)?$/.test(text)) return Number(text);
  throw new RequestError(400, 'bad-query', `${name} is ${quote(text)}; give a number`);
}

/** In milliseconds. */
export function waitOf(event: APIGatewayProxyEvent): number {
  return Math.min(numberParameter(event, 'wait') ?? 0, MAX_WAIT_SECONDS) * 1000;
}

/** The `next` of an earlier page. */
export function cursorOf(event: APIGatewayProxyEvent): string | undefined {
  const cursor = event.queryStringParameters?.after;
  if (cursor === undefined || /^\d{4}-[\w:.-]{1,100}$/.test(cursor)) return cursor;
  throw new RequestError(400, 'bad-query', `after is ${quote(cursor)}; give the "next" of the page before`);
}

/** JSON for a caller that names it, and does not rank XML above it. */
export function wantsJson({ headers }: APIGatewayProxyEvent): boolean {
  const accept = Object.entries(headers ?? {}).find(([name]) => name.toLowerCase() === 'accept')?.[1] ?? '';
  const rankOf = (type: RegExp): number =>
    Math.max(
      0,
      ...accept
        .split(',')
        .filter((range) => type.test(range))
        .map((range) => Number(/;\s*q=([\d.]+)/i.exec(range)?.[1] ?? 1)),
    );
  const json = rankOf(/[/+]json\b/i);
  return json > 0 && json >= rankOf(/[/+]xml\b/i);
}
