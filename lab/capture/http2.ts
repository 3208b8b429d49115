// A made-up HTTP/2 connection, in clear, around requests and their replies (RFC 9113 and 7541).
import type { Packed } from '../simulator/n50/packed.ts';
import type { TcpWriter } from './tcp.ts';

const PREFACE = Buffer.from('PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n');
const [DATA, HEADERS, SETTINGS] = [0, 1, 4];
const [END_STREAM, END_HEADERS] = [1, 4];
const FRAME_BYTES = 16_384;
const NOTHING = Buffer.alloc(0);

function frame(type: number, flags: number, stream: number, payload: Uint8Array): Buffer {
  const head = Buffer.of(0, payload.length >> 8, payload.length & 0xff, type, flags, 0, 0, 0, 0);
  head.writeUInt32BE(stream, 5);
  return Buffer.concat([head, payload]);
}

function literal(text: string): Buffer {
  const bytes = Buffer.from(text);
  const length = [Math.min(bytes.length, 127)];
  for (let left = bytes.length - 127; left >= 0; left = left > 127 ? left >> 7 : -1) {
    length.push(left > 127 ? (left & 127) | 128 : left);
  }
  return Buffer.concat([Buffer.from(length), bytes]);
}

/** Each as a literal, with those first that begin with a colon. A capture gets passed around, so it keeps no token. */
function headerBlock(headers: Packed['headers']): Buffer {
  const shown = { ...headers, ...(headers.authorization && { authorization: 'Bearer left-out' }) };
  const fields = Object.entries(shown).sort(([a], [b]) => Number(b[0] === ':') - Number(a[0] === ':'));
  return Buffer.concat(fields.flatMap(([name, value = '']) => [Buffer.of(0), literal(name), literal(value)]));
}

/** Gives the pcap records of a request from the client, or of a reply from the server. */
export function http2Connection(write: TcpWriter): (at: number, message: Packed) => Buffer {
  const streams = new Map<number, number>();
  let next = 1;
  return (at, { stream, headers, body }) => {
    const side = headers[':method'] ? 'client' : 'server';
    const settings = frame(SETTINGS, 0, 0, NOTHING);
    const records =
      next === 1 ? [write('client', at, Buffer.concat([PREFACE, settings])), write('server', at, settings)] : [];
    const id = streams.get(stream) ?? next;
    if (!streams.delete(stream)) {
      streams.set(stream, id);
      next += 2;
    }
    const frames = [frame(HEADERS, END_HEADERS | (body.length === 0 ? END_STREAM : 0), id, headerBlock(headers))];
    for (let from = 0; from < body.length; from += FRAME_BYTES) {
      const to = from + FRAME_BYTES;
      frames.push(frame(DATA, to >= body.length ? END_STREAM : 0, id, body.subarray(from, to)));
    }
    return Buffer.concat([...records, write(side, at, Buffer.concat(frames))]);
  };
}
