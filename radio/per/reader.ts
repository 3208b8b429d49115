// Reading aligned PER (ITU-T X.691). Every function checks that the bytes are there before it acts on a length.
import { Buffer } from 'node:buffer';

/** Bytes that are not what their type allows. It never leaves the codec, which returns faults as values. */
export class DecodeError extends Error {}

export interface Reader {
  readonly bytes: Uint8Array;
  /** How many bits have been read. */
  bit: number;
  /** Whether `bytes` is the codec's own copy, in which what has been read may be overwritten. */
  readonly isCopy: boolean;
}

/** Lengths from this size up are cut into fragments of one to four times this size. */
export const FRAGMENT = 16384;

export function readerOf(bytes: Uint8Array, isCopy = false): Reader {
  return { bytes, bit: 0, isCopy };
}

export function attempt<T>(read: () => T): { value: T } | { error: string } {
  try {
    return { value: read() };
  } catch (error) {
    if (error instanceof DecodeError) return { error: error.message };
    throw error;
  }
}

function needBits(reader: Reader, count: number): void {
  if (reader.bit + count > reader.bytes.length * 8) throw new DecodeError('it is cut short');
}

export function readBits(reader: Reader, count: number): number {
  needBits(reader, count);
  let value = 0;
  for (let left = count; left > 0; ) {
    const unread = 8 - (reader.bit & 7);
    const taken = Math.min(unread, left);
    const octet = reader.bytes[reader.bit >>> 3] as number;
    value = value * (1 << taken) + ((octet >>> (unread - taken)) & ((1 << taken) - 1));
    reader.bit += taken;
    left -= taken;
  }
  return value;
}

export function readFlag(reader: Reader): boolean {
  return readBits(reader, 1) === 1;
}

export function readAligned(reader: Reader, count: number): number {
  reader.bit += -reader.bit & 7;
  return readBits(reader, count);
}

/** A view of the input, not a copy. */
export function readOctets(reader: Reader, count: number): Uint8Array {
  reader.bit += -reader.bit & 7;
  needBits(reader, count * 8);
  const from = reader.bit / 8;
  reader.bit += count * 8;
  return reader.bytes.subarray(from, from + count);
}

/** How many bits it takes to hold `value`. */
export function bitLength(value: number): number {
  return 32 - Math.clz32(value);
}

/** A constrained whole number: its form depends on the size of its range. */
export function readWhole(reader: Reader, min: number, max: number): number {
  const span = max - min;
  const octets = Math.ceil(bitLength(span) / 8);
  const offset =
    span < 255
      ? readBits(reader, bitLength(span))
      : readAligned(reader, 8 * (octets > 2 ? readWhole(reader, 1, octets) : octets));
  if (offset > span) throw new DecodeError(`${min + offset} is not from ${min} to ${max}`);
  return min + offset;
}

/** A length with no upper bound. One of FRAGMENT or more is that of a fragment, and another length follows its items. */
export function readLength(reader: Reader): number {
  const first = readAligned(reader, 8);
  if (first < 0x80) return first;
  if (first < 0xc0) return ((first & 0x3f) << 8) | readBits(reader, 8);
  if (first === 0xc0 || first > 0xc4) throw new DecodeError(`0x${first.toString(16)} does not begin a length`);
  return (first & 7) * FRAGMENT;
}

export function readFragments<T>(reader: Reader, readItems: (count: number) => T): [T, ...T[]] {
  let count = readLength(reader);
  const fragments: [T, ...T[]] = [readItems(count)];
  while (count >= FRAGMENT) {
    count = readLength(reader);
    fragments.push(readItems(count));
  }
  return fragments;
}

/** An open type: a value wrapped in its length, so that a receiver can pass over it. */
export function readOpen(reader: Reader): Reader {
  const [first, ...rest] = readFragments(reader, (count) => readOctets(reader, count));
  if (rest.length === 0) return readerOf(first, reader.isCopy);
  if (!reader.isCopy) return readerOf(Buffer.concat([first, ...rest]), true);
  // A long IE lies within a long message. Closing its gaps in place saves a second copy.
  const start = first.byteOffset - reader.bytes.byteOffset;
  let end = start + first.length;
  for (const fragment of rest) {
    reader.bytes.set(fragment, end);
    end += fragment.length;
  }
  return readerOf(reader.bytes.subarray(start, end), true);
}

/** Reads a value that must fill the reader's bytes. One of no bits is sent as a single octet. */
export function readAll<T>(reader: Reader, read: (reader: Reader) => T): T {
  const value = read(reader);
  const extra = reader.bytes.length - Math.max(1, Math.ceil(reader.bit / 8));
  if (extra > 0) throw new DecodeError(`${extra === 1 ? '1 octet follows' : `${extra} octets follow`} its end`);
  return value;
}

/** Which of the alternatives added after the `...` of a CHOICE or ENUMERATED is meant. */
export function readAddedIndex(reader: Reader): number {
  if (readFlag(reader)) throw new DecodeError('it has an alternative that no release defines');
  return readBits(reader, 6);
}

/** Passes over what a later release has added after the `...` of a SEQUENCE: a bitmap, then an open type for each 1. */
export function skipAdditions(reader: Reader): void {
  let present = 0;
  const readBitmap = (size: number): void => {
    for (let i = 0; i < size; i++) present += readBits(reader, 1);
  };
  if (readFlag(reader)) readFragments(reader, readBitmap);
  else readBitmap(readBits(reader, 6) + 1);
  for (let i = 0; i < present; i++) readOpen(reader);
}
