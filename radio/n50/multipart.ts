// JSON and an NGAP message in one body, as multipart/related (RFC 2387; TS 29.518, 6.1.2.4).
import { type HttpMessage, parseJson } from './http.ts';

/** With no angle brackets, or Wireshark does not find the part. */
export const NGAP_PART = 'ngap';

/** A body has two. */
const MAX_PARTS = 16;
const MAX_HEAD_BYTES = 4096;

export interface Related {
  /** The first part. */
  readonly json: unknown;
  /** The others, by Content-Id. */
  readonly parts: ReadonlyMap<string, Uint8Array>;
}

const bufferOf = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

export const bareId = (contentId: string): string => contentId.trim().replace(/^<(.*)>$/, '$1');

export function relatedMessage(headers: HttpMessage['headers'], json: unknown, ngap: Uint8Array): HttpMessage {
  const text = JSON.stringify(json);
  // An alert's text is the sender's, and may hold any boundary that can be foreseen.
  let boundary = 'n50-boundary';
  for (let n = 1; bufferOf(ngap).includes(`--${boundary}`); n++) boundary = `n50-boundary-${n}`;
  const head = [
    `--${boundary}`,
    'Content-Type: application/json',
    '',
    text,
    `--${boundary}`,
    'Content-Type: application/vnd.3gpp.ngap',
    `Content-Id: ${NGAP_PART}`,
    '',
    '',
  ].join('\r\n');
  return {
    headers: { ...headers, 'content-type': `multipart/related; boundary=${boundary}; type="application/json"` },
    body: Buffer.concat([Buffer.from(head), ngap, Buffer.from(`\r\n--${boundary}--\r\n`)]),
  };
}

/** Gives what is wrong with it, if it cannot be read. Plain JSON is taken as a body with no other parts. */
export function readRelated({ headers, body }: HttpMessage): Related | string {
  const type = headers['content-type'] ?? '';
  const parts = /^\s*multipart\/related\b/i.test(type) ? partsOf(bufferOf(body), type) : [{ head: '', body }];
  if (typeof parts === 'string') return parts;
  const [first, ...others] = parts;
  const json = first && parseJson(first.body);
  if (json === undefined) return 'its body does not begin with JSON';
  const idOf = (head: string): string => bareId(/^content-id:(.*)$/im.exec(head)?.[1] ?? '');
  return { json, parts: new Map(others.map((part) => [idOf(part.head), part.body])) };
}

/** RFC 2046, 5.1.1. */
function partsOf(body: Buffer, type: string): { head: string; body: Uint8Array }[] | string {
  const [, quoted, plain] = /;\s*boundary=(?:"([^"]{1,70})"|([^\s;"]{1,70}))/i.exec(type) ?? [];
  const boundary = quoted ?? plain;
  if (!boundary) return 'its Content-Type names no boundary';
  const delimiter = Buffer.from(`\r\n--${boundary}`, 'latin1');
  // The first needs no line break before it.
  let at = body.subarray(0, delimiter.length - 2).equals(delimiter.subarray(2)) ? -2 : body.indexOf(delimiter);
  const parts = [];
  while (at !== -1) {
    const from = at + delimiter.length;
    if (body.toString('latin1', from, from + 2) === '--') return parts;
    if (parts.length === MAX_PARTS) return `its body has over ${MAX_PARTS} parts`;
    at = body.indexOf(delimiter, from);
    const part = body.subarray(from, at === -1 ? undefined : at);
    const gap = part.subarray(0, MAX_HEAD_BYTES).indexOf('\r\n\r\n');
    if (gap === -1) return 'a part of its body has no end to its headers';
    parts.push({ head: part.toString('latin1', 0, gap), body: part.subarray(gap + 4) });
  }
  return 'its body is cut short';
}
