// A message as the wire has it: a header and two lists of IEs. Nothing here asks which IEs belong in which
// message, so a faulty message can be built and read like any other.

import {
  type Container,
  CRITICALITY,
  type Criticality,
  ieOf,
  MAX_LIST,
  nameOfIe,
  type PduKind,
  type Protocol,
} from './protocol.ts';
import {
  attempt,
  DecodeError,
  type Reader,
  readAll,
  readerOf,
  readFlag,
  readLength,
  readOpen,
  readWhole,
  skipAdditions,
} from './reader.ts';
import { enumerated } from './types.ts';
import { type Writer, writeAligned, writeFlag, writeOctets, writeOpen, writeWhole, written } from './writer.ts';

export interface Ie {
  readonly id: number;
  readonly criticality: Criticality;
  /** Of the type that the protocol gives for `id`. */
  readonly value?: unknown;
  /** Sent in place of `value`. The decoder sets it for an IE that is unknown or cannot be decoded. */
  readonly raw?: Uint8Array;
  /** Why a known IE could not be decoded. */
  readonly error?: string;
}

export interface Pdu {
  readonly kind: PduKind;
  readonly procedure: number;
  readonly criticality: Criticality;
  readonly ies: readonly Ie[];
  readonly extensions: readonly Ie[];
}

export type Header = Pick<Pdu, 'kind' | 'procedure' | 'criticality'>;

export interface PduError {
  /** `frame`: the header and its length do not account for the bytes. `body`: they do, but the lists of IEs do not. */
  readonly part: 'frame' | 'body';
  readonly text: string;
  /** What could be read before the damage. It can say what the message was about, and must not be acted on. */
  readonly readable: Partial<Pdu>;
}

export type DecodedPdu = { readonly ok: true; readonly pdu: Pdu } | { readonly ok: false; readonly error: PduError };

type Draft = { -readonly [Key in keyof Header]?: Pdu[Key] } & Record<Container, Ie[]>;

/** In one container. PER allows 65,535, and no message defines over 20. */
export const MAX_IES = 1024;

const KIND = enumerated<PduKind>(['initiating', 'successful', 'unsuccessful']);

function writeValue(protocol: Protocol, writer: Writer, { id, value, raw }: Ie): void {
  try {
    const type = ieOf(protocol, id)?.type;
    const start = writer.bit;
    if (raw) writeOctets(writer, raw);
    else if (type) type.write(writer, value);
    else throw new RangeError('its type is unknown, so give its bytes as `raw`');
    // A value of no bits is sent as a single octet.
    if (!raw && writer.bit === start) writeAligned(writer, 0, 8);
  } catch (cause) {
    throw new RangeError(`Cannot encode ${nameOfIe(protocol, id)}: ${(cause as Error).message}`, { cause });
  }
}

function writeIes(protocol: Protocol, writer: Writer, ies: readonly Ie[], fewest: number): void {
  writeWhole(writer, ies.length, fewest, MAX_LIST);
  for (const ie of ies) {
    writeWhole(writer, ie.id, 0, 65535);
    CRITICALITY.write(writer, ie.criticality);
    writeOpen(writer, () => writeValue(protocol, writer, ie));
  }
}

/** Throws a RangeError that names the IE, if a value does not fit its type. */
export function encodePdu(protocol: Protocol, pdu: Pdu): Uint8Array {
  const extended = pdu.extensions.length > 0;
  if (extended && !protocol.hasExtensions(pdu.procedure)) {
    throw new RangeError(`Cannot encode procedure ${pdu.procedure} with extensions: it has no container for them`);
  }
  return written((writer) => {
    writeFlag(writer, false);
    KIND.write(writer, pdu.kind);
    writeWhole(writer, pdu.procedure, 0, 255);
    CRITICALITY.write(writer, pdu.criticality);
    writeOpen(writer, () => {
      writeFlag(writer, false);
      if (protocol.hasExtensions(pdu.procedure)) writeFlag(writer, extended);
      writeIes(protocol, writer, pdu.ies, 0);
      if (extended) writeIes(protocol, writer, pdu.extensions, 1);
    });
  });
}

function readIe(protocol: Protocol, reader: Reader): Ie {
  const id = readWhole(reader, 0, 65535);
  const criticality = CRITICALITY.read(reader);
  const { bytes } = readOpen(reader);
  const type = ieOf(protocol, id)?.type;
  // Not as a copy: the bytes must stay as they came, should they turn out to be faulty.
  const outcome = type ? attempt(() => readAll(readerOf(bytes), type.read)) : {};
  return { id, criticality, ...outcome, ...('value' in outcome ? {} : { raw: new Uint8Array(bytes) }) };
}

function readIes(protocol: Protocol, reader: Reader, into: Ie[], fewest: number): void {
  for (let left = readWhole(reader, fewest, MAX_LIST); left > 0; left--) {
    if (into.length === MAX_IES) throw new DecodeError(`it has over ${MAX_IES} IEs`);
    into.push(readIe(protocol, reader));
  }
}

function readHeader(protocol: Protocol, reader: Reader, draft: Draft): void {
  if (readFlag(reader)) throw new DecodeError(`it does not begin as any kind of ${protocol.name} message does`);
  draft.kind = KIND.read(reader);
  draft.procedure = readWhole(reader, 0, 255);
  draft.criticality = CRITICALITY.read(reader);
}

function readBody(protocol: Protocol, reader: Reader, draft: Draft): void {
  const hasAdditions = readFlag(reader);
  const extended = protocol.hasExtensions(draft.procedure as number) && readFlag(reader);
  readIes(protocol, reader, draft.ies, 0);
  if (extended) readIes(protocol, reader, draft.extensions, 1);
  if (hasAdditions) skipAdditions(reader);
}

/** Reads as far as it can into a message whose length is wrong. The IEs that name a broadcast come first. */
function salvage(protocol: Protocol, bytes: Uint8Array): Draft {
  const draft: Draft = { ies: [], extensions: [] };
  const reader = readerOf(bytes);
  attempt(() => {
    readHeader(protocol, reader, draft);
    const length = readLength(reader);
    readBody(protocol, readerOf(bytes.subarray(reader.bit / 8, reader.bit / 8 + length)), draft);
  });
  return draft;
}

/** Never throws. An IE that cannot be decoded is kept as bytes, and does not make the whole an error. */
export function decodePdu(protocol: Protocol, bytes: Uint8Array): DecodedPdu {
  const draft: Draft = { ies: [], extensions: [] };
  const frame = attempt(() =>
    readAll(readerOf(bytes), (reader) => {
      readHeader(protocol, reader, draft);
      return readOpen(reader);
    }),
  );
  if ('error' in frame)
    return { ok: false, error: { part: 'frame', text: frame.error, readable: salvage(protocol, bytes) } };
  const body = attempt(() => readAll(frame.value, (reader) => readBody(protocol, reader, draft)));
  if ('error' in body) return { ok: false, error: { part: 'body', text: body.error, readable: draft } };
  return { ok: true, pdu: draft as Pdu };
}
