// The SBc-AP codec against bare loops over the same cells. `npx node bench/codec.ts` prints the table.
//
// A bare loop moves each cell between a typed array and its octets in a new buffer, and does nothing else: no header,
// no fragments and no checks. Its octets are compared with ours before anything is timed.
import { deepStrictEqual, ok } from 'node:assert';
import { makeCell, type Plmn, parsePlmn, type Rat } from '../core/cells/ids.ts';
import { encodeMessage, receiveMessage } from '../radio/sbcap/codec.ts';
import type { CancelledCells, SbcapMessage } from '../radio/sbcap/messages.ts';
import { median } from './figures.ts';

export interface CodecTiming {
  readonly message: 'request' | 'write indication' | 'stop indication';
  readonly rat: Rat;
  readonly direction: 'encode' | 'decode';
  readonly bytes: number;
  /** Medians, in milliseconds. */
  readonly ours: number;
  readonly bare: number;
}

type Kind = CodecTiming['message'];

const CELLS = 65_535;
/** The most that one request can name, so the NR cells take four. */
const NR_CELLS_A_REQUEST = 16_384;
const WARM_UP_ROUNDS = 30;
const REFERENCE = { messageId: 4371, serial: 16400 };

function messageOf(kind: Kind, rat: Rat, { cells, broadcasts }: CancelledCells): SbcapMessage {
  const isNr = rat === 'nr';
  if (kind === 'write indication') {
    return { type: 'WriteReplaceWarningIndication', ...REFERENCE, [isNr ? 'scheduled5gs' : 'scheduled']: { cells } };
  }
  if (kind === 'stop indication') {
    return {
      type: 'StopWarningIndication',
      ...REFERENCE,
      [isNr ? 'cancelled5gs' : 'cancelled']: { cells, broadcasts },
    };
  }
  const area = isNr ? { warningArea5gs: { nrCells: cells }, ratSelector5gs: true } : { warningArea: { cells } };
  const text = { dcs: 1, content: new Uint8Array(84).fill(1) };
  return {
    type: 'WriteReplaceWarningRequest',
    ...REFERENCE,
    repetitionPeriod: 60,
    numberOfBroadcasts: 0,
    ...text,
    ...area,
  };
}

/** The halves of a cell are in a little-endian processor's order. `stride` leaves room for a count, or does not. */
function bareWrite({ cells, broadcasts }: CancelledCells, size: number, stride: number): Uint8Array {
  const halves = new Int32Array(cells.buffer, cells.byteOffset, cells.length * 2);
  const bytes = new Uint8Array(cells.length * stride);
  const view = new DataView(bytes.buffer);
  for (let i = 0, at = 0; i < cells.length; i++, at += stride) {
    const low = halves[2 * i] as number;
    const high = halves[2 * i + 1] as number;
    view.setInt32(at, ((high >>> 5) << 8) | ((high & 0xf) << 4) | (low >>> 28));
    view.setInt32(at + size - 4, low << 4);
    if (stride > size) view.setUint16(at + size, broadcasts[i] as number);
  }
  return bytes;
}

function bareRead(bytes: Uint8Array, size: number, stride: number): CancelledCells {
  const cells = new BigInt64Array(bytes.length / stride);
  const broadcasts = new Uint16Array(stride > size ? cells.length : 0);
  const halves = new Int32Array(cells.buffer);
  const view = new DataView(bytes.buffer);
  for (let i = 0, at = 0; i < cells.length; i++, at += stride) {
    const head = view.getInt32(at);
    const low = view.getInt32(at + size - 4) >>> 4;
    halves[2 * i] = size === 8 ? (head << 28) | low : low;
    halves[2 * i + 1] = ((head >>> 8) << 5) | (size === 8 ? 0x10 | ((head >>> 4) & 0xf) : 0);
    if (stride > size) broadcasts[i] = view.getUint16(at + size);
  }
  return { cells, broadcasts };
}

/** The two take turns, so that whatever else the machine does falls on both. */
function race(rounds: number, ours: () => unknown, bare: () => unknown): Pick<CodecTiming, 'ours' | 'bare'> {
  const timed = (work: () => unknown): number => {
    const start = performance.now();
    work();
    return performance.now() - start;
  };
  const times = Array.from({ length: WARM_UP_ROUNDS + rounds }, () => ({ ours: timed(ours), bare: timed(bare) }));
  const counted = times.slice(WARM_UP_ROUNDS);
  return { ours: median(counted.map((time) => time.ours)), bare: median(counted.map((time) => time.bare)) };
}

function timeMessage(kind: Kind, rat: Rat, rounds: number): CodecTiming[] {
  const plmn = parsePlmn('293-41') as Plmn;
  const first = rat === 'nr' ? 2 ** 35 : 256_001;
  const cells = BigInt64Array.from({ length: CELLS }, (_, i) => makeCell(plmn, first + 85 * i, rat));
  const broadcasts = Uint16Array.from(cells.keys());
  const each = kind === 'request' && rat === 'nr' ? NR_CELLS_A_REQUEST : CELLS;
  const lists = Array.from({ length: Math.ceil(CELLS / each) }, (_, i) => ({
    cells: cells.subarray(i * each, (i + 1) * each),
    broadcasts: broadcasts.subarray(i * each, (i + 1) * each),
  }));
  const size = rat === 'nr' ? 8 : 7;
  const stride = kind === 'stop indication' ? size + 3 : size;

  const messages = lists.map((list) => messageOf(kind, rat, list));
  const encode = (): Uint8Array[] => messages.map(encodeMessage);
  const write = (): Uint8Array[] => lists.map((list) => bareWrite(list, size, stride));
  const [encoded, written] = [encode(), write()];
  const decode = (): unknown[] => encoded.map((bytes) => receiveMessage(bytes).message);
  const read = (): BigInt64Array[] => written.map((bytes) => bareRead(bytes, size, stride).cells);

  deepStrictEqual(decode(), messages);
  deepStrictEqual(
    read(),
    lists.map((list) => list.cells),
  );
  // As far as the first fragment goes.
  ok(Buffer.from(encoded[0] as Uint8Array).includes(Buffer.from((written[0] as Uint8Array).subarray(0, 16_000))));

  const about = { message: kind, rat, bytes: encoded.reduce((sum, { length }) => sum + length, 0) };
  return [
    { ...about, direction: 'encode', ...race(rounds, encode, write) },
    { ...about, direction: 'decode', ...race(rounds, decode, read) },
  ];
}

/** Twelve rows: each message, for each radio, in each direction, with 65,535 cells. */
export function timeCodec(rounds = 201): CodecTiming[] {
  return (['request', 'write indication', 'stop indication'] as const).flatMap((kind) =>
    (['lte', 'nr'] as const).flatMap((rat) => timeMessage(kind, rat, rounds)),
  );
}

if (import.meta.main) {
  const rounded = (value: number): number => Number(value.toFixed(2));
  console.table(
    timeCodec().map(({ ours, bare, ...row }) => ({
      ...row,
      ours: rounded(ours),
      bare: rounded(bare),
      ratio: rounded(ours / bare),
    })),
  );
}
