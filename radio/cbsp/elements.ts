// CBSP's information elements (TS 48.049, 8.2). One description serves both directions.
import { PAGE_OCTETS } from '../../core/cbs/coding.ts';
import { DecodeError, type Reader, readBits, readerOf, readOctets } from '../per/reader.ts';
import type { PerType } from '../per/types.ts';
import { checkSize, type Writer, writeBits, writeOctets, written } from '../per/writer.ts';
import { type CellName, FORMS, formOf, type NamePart } from './cells.ts';

export interface Failure extends CellName {
  readonly cause: number;
}

export interface Count extends CellName {
  readonly broadcasts: number;
  /** 0 where the number is right, 1 where it has overflowed, and 2 where it is unknown. */
  readonly info: number;
}

export interface Page {
  /** How many of the octets are text. */
  readonly length: number;
  readonly octets: Uint8Array;
}

export interface Element<T = unknown> {
  readonly tag: number;
  readonly name: string;
  /** CBSP is not PER, but is read and written with the same tools, an octet at a time. */
  readonly type: PerType<T>;
}

export const SECURITY_OCTETS = 50;

const PART_BITS = { plmn: 24, lac: 16, ci: 16 } as const;
const MAX_LIST_OCTETS = 0xffff;

function number(size: number): PerType<number> {
  return { write: (writer, value) => writeBits(writer, value, size), read: (reader) => readBits(reader, size) };
}

function octets(size: number): PerType<Uint8Array> {
  return {
    write(writer, value) {
      checkSize(value.length, size, size, 'octets');
      writeOctets(writer, value);
    },
    read: (reader) => new Uint8Array(readOctets(reader, size)),
  };
}

const PAGE: PerType<Page> = {
  write(writer, page) {
    writeBits(writer, page.length, 8);
    octets(PAGE_OCTETS).write(writer, page.octets);
  },
  read: (reader) => ({ length: readBits(reader, 8), octets: octets(PAGE_OCTETS).read(reader) }),
};

function readForm(reader: Reader): readonly NamePart[] {
  const form = readBits(reader, 8) & 0xf;
  const parts = FORMS.get(form);
  if (!parts) throw new DecodeError(`${form} is no way of naming cells`);
  return parts;
}

/**
 * Only lists have a length. Each item is a cell's name and then the numbers of `tail`, whose sizes are in bits. The
 * form of the names comes once, or before each.
 */
function cellList<T extends CellName>(
  tail: Partial<Record<keyof T, number>>,
  formComes: 'once' | 'each',
): PerType<readonly T[]> {
  const layoutOf = (parts: readonly NamePart[]): [string, number][] => [
    ...parts.map((part): [string, number] => [part, PART_BITS[part]]),
    ...(Object.entries(tail) as [string, number][]),
  ];
  function writeItems(writer: Writer, items: readonly T[]): void {
    for (const [i, item] of items.entries()) {
      const form = formOf(item);
      if (i === 0 || formComes === 'each') writeBits(writer, form, 8);
      else if (form !== formOf(items[0] as T)) throw new RangeError('it must name all its cells in one way');
      for (const [key, size] of layoutOf(FORMS.get(form) ?? []))
        writeBits(writer, item[key as keyof T] as number, size);
    }
  }
  return {
    write(writer, items) {
      const body = written((inner) => writeItems(inner, items));
      checkSize(body.length, 1, MAX_LIST_OCTETS, 'octets');
      writeBits(writer, body.length, 16);
      writeOctets(writer, body);
    },
    read(outer) {
      const reader = readerOf(readOctets(outer, readBits(outer, 16)));
      const shared = formComes === 'once' ? layoutOf(readForm(reader)) : undefined;
      // The whole BSC is named by its form alone.
      if (shared?.length === 0) return [{} as T];
      const items: T[] = [];
      while (reader.bit < 8 * reader.bytes.length) {
        const layout = shared ?? layoutOf(readForm(reader));
        items.push(Object.fromEntries(layout.map(([key, size]) => [key, readBits(reader, size)])) as CellName as T);
      }
      return items;
    },
  };
}

const element = <T>(tag: number, name: string, type: PerType<T>): Element<T> => ({ tag, name, type });

/** In the order in which every message has them. */
export const ELEMENTS = {
  cause: element(0x0b, 'Cause', number(8)),
  messageId: element(0x0e, 'Message Identifier', number(16)),
  newSerial: element(0x03, 'New Serial Number', number(16)),
  oldSerial: element(0x02, 'Old Serial Number', number(16)),
  failures: element(0x09, 'Failure List', cellList<Failure>({ cause: 8 }, 'each')),
  counts: element(0x08, 'Number of Broadcasts Completed List', cellList<Count>({ broadcasts: 16, info: 8 }, 'once')),
  cells: element(0x04, 'Cell List', cellList<CellName>({}, 'once')),
  /** A message about a text has it. One without is about an ETWS primary notification. */
  channel: element(0x12, 'Channel Indicator', number(8)),
  category: element(0x05, 'Category', number(8)),
  /** As its two octets stand: see periods.ts. */
  period: element(0x06, 'Repetition Period', number(16)),
  count: element(0x07, 'Number of Broadcasts Requested', number(16)),
  pageCount: element(0x13, 'Number of Pages', number(8)),
  dcs: element(0x0c, 'Data Coding Scheme', number(8)),
  /** The one element that is repeated. */
  pages: element(0x01, 'Message Content', PAGE),
  emergency: element(0x0f, 'Emergency Indicator', number(8)),
  warningType: element(0x10, 'Warning Type', number(16)),
  security: element(0x11, 'Warning Security Information', octets(SECURITY_OCTETS)),
  warningPeriod: element(0x17, 'Warning Period', number(8)),
  broadcastType: element(0x16, 'Broadcast Message Type', number(8)),
  recovery: element(0x0d, 'Recovery Indication', number(8)),
  keepAlivePeriod: element(0x18, 'Keep Alive Repetition Period', number(8)),
} as const;

export type Field = keyof typeof ELEMENTS;

export type Fields = {
  readonly [Key in Exclude<Field, 'pages'>]: (typeof ELEMENTS)[Key] extends Element<infer T> ? T : never;
} & { readonly pages: readonly Page[] };

export const BASIC_CHANNEL = 0;
export const HIGH_PRIORITY = 0;
export const ETWS_AVAILABLE = 1;
export const BROADCAST_TYPE = { text: 0, emergency: 1 } as const;
export const RECOVERY = { dataAvailable: 0, dataLost: 1 } as const;
