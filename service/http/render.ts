import { randomUUID } from 'node:crypto';
import { writeReply } from '../../core/cap/reply.ts';
import { CBC_SENDER } from '../../core/status/wording.ts';
import type { Answer } from './answer.ts';
import { wantsJson } from './request.ts';

export function render(answer: Answer, request: Request, now: number): Response {
  const [type, body] = contentOf(answer, request, now) ?? [];
  const headers = new Headers({ 'x-content-type-options': 'nosniff', 'cache-control': 'no-store' });
  if (type) headers.set('content-type', type);
  for (const [name, values] of Object.entries(answer.headers ?? {})) {
    headers.delete(name);
    for (const value of [values].flat()) headers.append(name, value);
  }
  return new Response(body, { status: answer.statusCode, headers });
}

type Content = [type: string, body: string | Uint8Array<ArrayBuffer>];

function contentOf({ json, cap, text, bytes }: Answer, request: Request, now: number): Content | undefined {
  // Not as XML unless the route says so: a browser would run any script in it.
  if (bytes) return ['application/octet-stream', bytes as Uint8Array<ArrayBuffer>];
  if (text !== undefined) return ['text/plain; charset=utf-8', text];
  if (cap && !wantsJson(request)) {
    const xml = writeReply({ ...cap, identifier: randomUUID(), sender: CBC_SENDER, sent: now });
    return ['application/xml; charset=utf-8', xml];
  }
  return json === undefined ? undefined : ['application/json', `${JSON.stringify(json)}\n`];
}
