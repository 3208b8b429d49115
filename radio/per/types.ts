// The ASN.1 types that SBc-AP, NGAP and SABP use. One description serves both directions, so the two cannot drift apart.
import {
  DecodeError,
  type Reader,
  readAddedIndex,
  readAligned,
  readBits,
  readFlag,
  readOctets,
  readOpen,
  readWhole,
  skipAdditions,
} from './reader.ts';
import { checkSize, type Writer, writeAligned, writeBits, writeFlag, writeOctets, writeWhole } from './writer.ts';

export interface PerType<T> {
  write(writer: Writer, value: T): void;
  read(reader: Reader): T;
}

/** A component of a SEQUENCE or an alternative of a CHOICE. It stands for some keys of the whole, `key` among them. */
export interface Part<T> extends PerType<T> {
  readonly key: string;
  readonly optional?: boolean;
}

type Parts<Values extends readonly object[]> = { readonly [I in keyof Values]: Part<Values[I]> };
type Merged<Values> = Values extends readonly [infer First, ...infer Rest] ? First & Merged<Rest> : unknown;

export function integer(min: number, max: number): PerType<number> {
  return {
    write: (writer, value) => writeWhole(writer, value, min, max),
    read: (reader) => readWhole(reader, min, max),
  };
}

/** A BIT STRING or OCTET STRING of one size, up to 32 bits, as a number. Only those over 16 bits are aligned. */
export function bits(size: number): PerType<number> {
  const [write, read] = size > 16 ? [writeAligned, readAligned] : [writeBits, readBits];
  return { write: (writer, value) => write(writer, value, size), read: (reader) => read(reader, size) };
}

export function octetString(min: number, max: number): PerType<Uint8Array> {
  return {
    write(writer, value) {
      checkSize(value.length, min, max, 'octets');
      writeWhole(writer, value.length, min, max);
      writeOctets(writer, value);
    },
    read: (reader) => new Uint8Array(readOctets(reader, readWhole(reader, min, max))),
  };
}

export function enumerated<const T>(values: readonly T[]): PerType<T> {
  return {
    write(writer, value) {
      if (!values.includes(value)) throw new RangeError(`${value} is not one of: ${values.join(', ')}`);
      writeWhole(writer, values.indexOf(value), 0, values.length - 1);
    },
    read: (reader) => values[readWhole(reader, 0, values.length - 1)] as T,
  };
}

/** An ENUMERATED with `...`. Whatever a later release adds is read as `other`. */
export function extensibleEnumerated<const T>(values: readonly T[]): PerType<T | 'other'> {
  const root = enumerated<T | 'other'>(values);
  return {
    write(writer, value) {
      writeFlag(writer, false);
      root.write(writer, value);
    },
    read(reader) {
      if (!readFlag(reader)) return root.read(reader);
      readAddedIndex(reader);
      return 'other';
    },
  };
}

/** SEQUENCE (SIZE (1..max)) OF, for a `max` below 65,536. */
export function list<T>(max: number, item: PerType<T>): PerType<readonly T[]> {
  return {
    write(writer, values) {
      checkSize(values.length, 1, max, 'items');
      writeWhole(writer, values.length, 1, max);
      for (const value of values) item.write(writer, value);
    },
    read(reader) {
      // Grown item by item: the count is only the sender's word.
      const values: T[] = [];
      for (let left = readWhole(reader, 1, max); left > 0; left--) values.push(item.read(reader));
      return values;
    },
  };
}

export function mapped<From, To>(type: PerType<From>, to: (from: From) => To, from: (to: To) => From): PerType<To> {
  return { write: (writer, value) => type.write(writer, from(value)), read: (reader) => to(type.read(reader)) };
}

export function field<Key extends string, T>(key: Key, type: PerType<T>): Part<Record<Key, T>> {
  return {
    key,
    write: (writer, value) => type.write(writer, value[key]),
    read: (reader) => ({ [key]: type.read(reader) }) as Record<Key, T>,
  };
}

export function optional<T>(part: Part<T>): Part<Partial<T>> {
  return { ...part, optional: true } as Part<Partial<T>>;
}

function has(value: object, part: Part<object>): boolean {
  return (value as Record<string, unknown>)[part.key] !== undefined;
}

/** Passes over the `iE-Extensions` of a SEQUENCE. TS 29.168 defines none. */
export function skipIeExtensions(reader: Reader): void {
  for (let left = readWhole(reader, 1, 65535); left > 0; left--) {
    readAligned(reader, 16 + 2); // Its id and criticality.
    readOpen(reader);
  }
}

/** A SEQUENCE that ends, as all those within SBc-AP's IEs do, in an optional `iE-Extensions`, and has no `...`. */
export function closedSequence<Values extends readonly object[]>(...parts: Parts<Values>): PerType<Merged<Values>> {
  const all: readonly Part<object>[] = parts;
  return {
    write(writer, merged) {
      const value = merged as object;
      for (const part of all) if (part.optional) writeFlag(writer, has(value, part));
      writeFlag(writer, false);
      for (const part of all) if (!part.optional || has(value, part)) part.write(writer, value);
    },
    read(reader) {
      const present = all.filter((part) => !part.optional || readFlag(reader));
      const hasIeExtensions = readFlag(reader);
      const value = {};
      for (const part of present) Object.assign(value, part.read(reader));
      if (hasIeExtensions) skipIeExtensions(reader);
      return value as Merged<Values>;
    },
  };
}

/** The same with `...`. */
export function sequence<Values extends readonly object[]>(...parts: Parts<Values>): PerType<Merged<Values>> {
  const root = closedSequence<Values>(...parts);
  return {
    write(writer, value) {
      writeFlag(writer, false);
      root.write(writer, value);
    },
    read(reader) {
      const hasAdditions = readFlag(reader);
      const value = root.read(reader);
      if (hasAdditions) skipAdditions(reader);
      return value;
    },
  };
}

export const LATER_ALTERNATIVE = 'it has an alternative from a later release';

/** A CHOICE with no `...`, of which `parts` are the first `alternatives`. NGAP's end in one for later releases. */
export function closedChoice<Values extends readonly object[]>(
  alternatives: number,
  ...parts: Parts<Values>
): PerType<Values[number]> {
  const all: readonly Part<object>[] = parts;
  return {
    write(writer, value) {
      const [chosen, ...others] = all.filter((part) => has(value, part));
      if (!chosen || others.length > 0) {
        throw new RangeError(`it must have exactly one of: ${all.map((part) => part.key).join(', ')}`);
      }
      writeWhole(writer, all.indexOf(chosen), 0, alternatives - 1);
      chosen.write(writer, value);
    },
    read(reader) {
      const chosen = all[readWhole(reader, 0, alternatives - 1)];
      if (!chosen) throw new DecodeError(LATER_ALTERNATIVE);
      return chosen.read(reader);
    },
  };
}

/** A CHOICE with `...`. An added alternative cannot be skipped, as it is the whole value. */
export function choice<Values extends readonly object[]>(...parts: Parts<Values>): PerType<Values[number]> {
  const root = closedChoice<Values>(parts.length, ...parts);
  return {
    write(writer, value) {
      writeFlag(writer, false);
      root.write(writer, value);
    },
    read(reader) {
      if (readFlag(reader)) throw new DecodeError(LATER_ALTERNATIVE);
      return root.read(reader);
    },
  };
}
