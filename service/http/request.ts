import type * as z from 'zod';
import { LIMITS } from '../../core/cap/limits.ts';
import { quote } from '../../core/problem.ts';
import { RequestError } from './answer.ts';
import type { OpenCall } from './route.ts';

export const MAX_BODY_BYTES = LIMITS.bytes;

/** Under API Gateway's 29 s. */
const MAX_WAIT_SECONDS = 25;

/** It can be read once. */
export async function bodyOf({ request }: Pick<OpenCall, 'request'>): Promise<Uint8Array> {
  const bytes = Buffer.from(await request.arrayBuffer());
  if (bytes.length <= MAX_BODY_BYTES) return bytes;
  throw new RequestError(
    413,
    'too-large',
    'the body is over 4 MB; leave out embedded resources, or simplify the polygons',
  );
}

export async function jsonOf(call: Pick<OpenCall, 'request'>): Promise<unknown> {
  const text = new TextDecoder().decode(await bodyOf(call));
  try {
    return JSON.parse(text);
  } catch {
    throw new RequestError(400, 'bad-body', 'the body is not JSON');
  }
}

export async function parsedBody<T>(call: Pick<OpenCall, 'request'>, schema: z.ZodType<T>): Promise<T> {
  const parsed = schema.safeParse(await jsonOf(call));
  if (parsed.success) return parsed.data;
  const faults = parsed.error.issues
    .slice(0, 5)
    .map(({ path, message }) => `${path.join('.') || 'the body'}: ${message}`);
  throw new RequestError(400, 'bad-body', faults.join('; '));
}

export function numberParameter(call: OpenCall, name: string): number | undefined {
  const text = call.query[name];
  if (text === undefined) return undefined;
  if (/^\d{1,9}(\.\d+)?$/.test(text)) return Number(text);
  throw new RequestError(400, 'bad-query', `${name} is ${quote(text)}; give a number`);
}

/** In milliseconds. */
export function waitOf(call: OpenCall): number {
  return Math.min(numberParameter(call, 'wait') ?? 0, MAX_WAIT_SECONDS) * 1000;
}

/** The `next` of an earlier page. */
export function cursorOf(call: OpenCall): string | undefined {
  const cursor = call.query.after;
  if (cursor === undefined || /^\d{4}-[\w:.-]{1,100}$/.test(cursor)) return cursor;
  throw new RequestError(400, 'bad-query', `after is ${quote(cursor)}; give the "next" of the page before`);
}

/** JSON for a caller that names it, and does not rank XML above it. */
export function wantsJson({ headers }: Request): boolean {
  const accept = headers.get('accept') ?? '';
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
