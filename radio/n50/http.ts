// HTTP as N50 uses it: each side sends requests to the other. `http2.ts` puts it on sockets.
import type { Mme } from '../../core/policy/config.ts';
import { MAX_NGAP_BYTES } from './ngap.ts';

/** An NGAP message, and the JSON that goes with it. */
export const MAX_BODY_BYTES = MAX_NGAP_BYTES + 2 ** 20;

/** A request or a reply. Header names are in lower case, and include `:method`, `:path` and `:status`. */
export interface HttpMessage {
  readonly headers: Readonly<Record<string, string | undefined>>;
  readonly body: Uint8Array;
}

export interface Http {
  /** Connects to an AMF, or to the NRF on its behalf. Rejects within a few seconds if it cannot. */
  dial(url: URL, amf: Mme): Promise<Connection>;
  /** Stops listening for calls. */
  close(): Promise<void>;
}

export interface Connection {
  /** Rejects if no whole reply comes in that time. */
  request(request: HttpMessage, withinMs: number): Promise<HttpMessage>;
  /** Gives a URL at which this peer, and nobody else, can call us for as long as the connection lasts. */
  takeCalls(port: number, calls: Calls): Promise<string>;
  /** Resolves with the reason. */
  readonly closed: Promise<string>;
  close(): void;
}

export interface Calls {
  answer(request: HttpMessage): HttpMessage;
  /** A call to the URL was turned away, or could not be read. */
  lost(why: string): void;
}

export const NO_BODY = new Uint8Array(0);

export const statusOf = ({ headers }: HttpMessage): number => Number(headers[':status']);

export const isSuccess = (reply: HttpMessage): boolean => Math.floor(statusOf(reply) / 100) === 2;

export function emptyReply(status: number): HttpMessage {
  return { headers: { ':status': `${status}` }, body: NO_BODY };
}

export function jsonMessage(headers: HttpMessage['headers'], value: unknown): HttpMessage {
  return { headers: { 'content-type': 'application/json', ...headers }, body: Buffer.from(JSON.stringify(value)) };
}

/** With a ProblemDetails (TS 29.571, 5.2.4.1). */
export function problemReply(status: number, detail: string): HttpMessage {
  return jsonMessage({ ':status': `${status}`, 'content-type': 'application/problem+json' }, { status, detail });
}

/** Gives `undefined` for what is not JSON. */
export function parseJson(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    return undefined;
  }
}
