// An HTTP request or reply as one run of bytes, which is how the model, the log of exchanges and a capture take it.
import type { HttpMessage } from '../../../radio/n50/http.ts';

export interface Packed extends HttpMessage {
  /** A reply has that of its request. */
  readonly stream: number;
}

export function pack({ stream, headers, body }: Packed): Uint8Array {
  return Buffer.concat([Buffer.from(`${JSON.stringify({ stream, headers })}\n`), body]);
}

/** Takes only what `pack` made. */
export function unpack(bytes: Uint8Array): Packed {
  const end = bytes.indexOf(0x0a);
  const head = JSON.parse(new TextDecoder().decode(bytes.subarray(0, end))) as Omit<Packed, 'body'>;
  return { ...head, body: bytes.subarray(end + 1) };
}
