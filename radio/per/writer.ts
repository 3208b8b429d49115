// Writing aligned PER (ITU-T X.691). A value that its type cannot hold is a RangeError, never cut to fit.
import { bitLength, FRAGMENT } from './reader.ts';

export interface Writer {
  /** All zero beyond `bit`, so padding is written by moving on. */
  bytes: Uint8Array;
  /** How many bits have been written. */
  bit: number;
}

export function written(write: (writer: Writer) => void): Uint8Array {
  const writer: Writer = { bytes: new Uint8Array(64), bit: 0 };
  write(writer);
  return writer.bytes.subarray(0, Math.ceil(writer.bit / 8));
}

/** Room for the text and the coordinates that follow a long list, so that they do not cause it to be copied. */
const SPARE_OCTETS = 4096;

export function reserve(writer: Writer, octets: number): void {
  const needed = Math.ceil(writer.bit / 8) + octets;
  if (needed <= writer.bytes.length) return;
  const grown = new Uint8Array(Math.max(needed + Math.min(needed, SPARE_OCTETS), writer.bytes.length * 2));
  grown.set(writer.bytes);
  writer.bytes = grown;
}

export function checkRange(value: number, min: number, max: number): void {
  if (!Number.isInteger(value) || value < min || value > max) {
    throw new RangeError(`${value} is not a whole number from ${min} to ${max}`);
  }
}

export function checkSize(size: number, min: number, max: number, unit: string): void {
  if (size >= min && size <= max) return;
  throw new RangeError(`it has ${size} ${unit} and must have ${min === max ? min : `${min} to ${max}`}`);
}

/** Up to 32 bits. */
export function writeBits(writer: Writer, value: number, count: number): void {
  checkRange(value, 0, 2 ** count - 1);
  reserve(writer, 4);
  for (let left = count; left > 0; ) {
    const free = 8 - (writer.bit & 7);
    const taken = Math.min(free, left);
    const at = writer.bit >>> 3;
    left -= taken;
    writer.bytes[at] = (writer.bytes[at] as number) | (((value >>> left) & ((1 << taken) - 1)) << (free - taken));
    writer.bit += taken;
  }
}

export function writeFlag(writer: Writer, flag: boolean): void {
  writeBits(writer, flag ? 1 : 0, 1);
}

export function writeAligned(writer: Writer, value: number, count: number): void {
  writer.bit += -writer.bit & 7;
  writeBits(writer, value, count);
}

export function writeOctets(writer: Writer, octets: Uint8Array): void {
  writer.bit += -writer.bit & 7;
  reserve(writer, octets.length);
  writer.bytes.set(octets, writer.bit / 8);
  writer.bit += octets.length * 8;
}

/** A constrained whole number: its form depends on the size of its range. */
export function writeWhole(writer: Writer, value: number, min: number, max: number): void {
  checkRange(value, min, max);
  const span = max - min;
  const octets = Math.ceil(bitLength(span) / 8);
  if (span < 255) writeBits(writer, value - min, bitLength(span));
  else if (octets <= 2) writeAligned(writer, value - min, 8 * octets);
  else {
    const used = Math.max(1, Math.ceil(bitLength(value - min) / 8));
    writeWhole(writer, used, 1, octets);
    writeAligned(writer, value - min, 8 * used);
  }
}

/** Some items, and the octets that give their number. */
interface Piece {
  readonly from: number;
  readonly to: number;
  readonly length: readonly number[];
}

/** How `total` items are cut under a length with no upper bound. The last piece is always a short one, even if empty. */
function piecesOf(total: number): Piece[] {
  const pieces: Piece[] = [];
  let from = 0;
  while (total - from >= FRAGMENT) {
    const multiple = Math.min(4, Math.floor((total - from) / FRAGMENT));
    pieces.push({ from, to: from + multiple * FRAGMENT, length: [0xc0 | multiple] });
    from += multiple * FRAGMENT;
  }
  const rest = total - from;
  return [...pieces, { from, to: total, length: rest < 0x80 ? [rest] : [0x80 | (rest >> 8), rest & 0xff] }];
}

export function writeFragments(writer: Writer, total: number, writeItems: (from: number, to: number) => void): void {
  for (const { from, to, length } of piecesOf(total)) {
    for (const octet of length) writeAligned(writer, octet, 8);
    writeItems(from, to);
  }
}

/** An open type: an encoding wrapped in its length. It is written in place, then moved up to let the lengths in. */
export function writeOpen(writer: Writer, write: (writer: Writer) => void): void {
  writer.bit += -writer.bit & 7;
  const start = writer.bit / 8;
  write(writer);
  const size = Math.ceil(writer.bit / 8) - start;
  const pieces = piecesOf(size);
  let shift = pieces.reduce((sum, { length }) => sum + length.length, 0);
  reserve(writer, shift);
  writer.bit = (start + size + shift) * 8;
  for (const { from, to, length } of pieces.reverse()) {
    writer.bytes.copyWithin(start + from + shift, start + from, start + to);
    shift -= length.length;
    writer.bytes.set(length, start + from + shift);
  }
}
