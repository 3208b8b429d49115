// Whole messages on the streams of node:http2, none longer than we will hold.
import {
  type ClientHttp2Session,
  constants,
  type Http2Stream,
  type IncomingHttpHeaders,
  type ServerHttp2Stream,
} from 'node:http2';
import { type HttpMessage, MAX_BODY_BYTES } from './http.ts';

/** Rejects, and resets the stream, if it is too long, too slow or cut off. */
export function readBody(stream: Http2Stream, withinMs: number): Promise<Uint8Array> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    const fail = (why: string): void => {
      clearTimeout(timer);
      reject(new Error(why));
      stream.close(constants.NGHTTP2_CANCEL);
    };
    const timer = setTimeout(() => fail(`it did not come within ${withinMs / 1000} s`), withinMs);
    stream.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size <= MAX_BODY_BYTES) chunks.push(chunk);
      else fail(`its body has over ${MAX_BODY_BYTES} octets`);
    });
    stream.on('end', () => {
      if (stream.rstCode) return;
      clearTimeout(timer);
      resolve(Buffer.concat(chunks));
    });
    stream.on('error', (error) => fail(error.message));
    stream.on('close', () => fail('its stream was closed'));
  });
}

export function plainHeaders(headers: IncomingHttpHeaders): HttpMessage['headers'] {
  return Object.fromEntries(Object.entries(headers).map(([name, value]) => [name, `${value}`]));
}

export async function requestOn(
  session: ClientHttp2Session,
  request: HttpMessage,
  withinMs: number,
): Promise<HttpMessage> {
  const hasBody = request.body.length > 0;
  const length = hasBody && { 'content-length': request.body.length };
  const stream = session.request({ ...request.headers, ...length }, { endStream: !hasBody });
  let headers: IncomingHttpHeaders | undefined;
  stream.on('response', (given) => {
    headers = given;
  });
  if (hasBody) stream.end(request.body);
  const body = await readBody(stream, withinMs);
  if (!headers) throw new Error('its stream was closed');
  return { headers: plainHeaders(headers), body };
}

/** Does nothing if the caller has gone. */
export function replyOn(stream: ServerHttp2Stream, { headers, body }: HttpMessage): void {
  if (stream.closed || stream.destroyed) return;
  stream.respond({ ...headers, ':status': Number(headers[':status']) }, { endStream: body.length === 0 });
  if (body.length > 0) stream.end(body);
}
