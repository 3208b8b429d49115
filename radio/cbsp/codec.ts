// CBSP's messages to bytes and back: a type, three octets of length, then tagged elements (TS 48.049, 8.1).
import { MAX_PAGES } from '../../core/cbs/coding.ts';
import { reasonOf } from '../../core/words.ts';
import { attempt, DecodeError, type Reader, readBits, readerOf } from '../per/reader.ts';
import { writeBits, writeOctets, written } from '../per/writer.ts';
import type { Framing } from '../tcp/frames.ts';
import { CAUSE } from './causes.ts';
import { ELEMENTS, type Element, type Field, type Fields } from './elements.ts';
import { type CbspMessage, type CbspType, MESSAGES, type MessageDefinition } from './messages.ts';

const HEADER_OCTETS = 4;

export const CBSP_FRAMING: Framing = {
  /** A failure has three lists, of up to 64 KB each. */
  maxBytes: 200_000,
  lengthOf: ([, high = 0, middle = 0, low]) =>
    low === undefined ? undefined : HEADER_OCTETS + ((high << 16) | (middle << 8) | low),
};

/** What came of some bytes from a peer. */
export interface Received {
  /** Present when it may be used. */
  readonly message?: CbspMessage;
  readonly type?: CbspType;
  /** What was read before any fault. It can say what the message was about, and must not be acted on. */
  readonly readable: Partial<Fields>;
  /** In plain words, and as the cause for an ERROR INDICATION. */
  readonly fault?: { readonly text: string; readonly cause: number };
}

const FIELDS = Object.keys(ELEMENTS) as Field[];
const FIELD_OF_TAG = new Map(FIELDS.map((field) => [ELEMENTS[field].tag, field]));
const TYPE_OF_CODE = new Map<number, CbspType>(
  (Object.keys(MESSAGES) as CbspType[]).map((type) => [MESSAGES[type].code, type]),
);

/** Throws a RangeError that names the element, if a value does not fit. */
export function encodeCbsp(message: CbspMessage): Uint8Array {
  const body = written((writer) => {
    for (const field of FIELDS.filter((one) => message[one] !== undefined)) {
      const { tag, name, type }: Element = ELEMENTS[field];
      try {
        for (const value of field === 'pages' ? (message.pages ?? []) : [message[field]]) {
          writeBits(writer, tag, 8);
          type.write(writer, value);
        }
      } catch (cause) {
        throw new RangeError(`Cannot encode ${name}: ${reasonOf(cause)}`, { cause });
      }
    }
  });
  return written((writer) => {
    writeBits(writer, MESSAGES[message.type].code, 8);
    writeBits(writer, body.length, 24);
    writeOctets(writer, body);
  });
}

/** Stops at a tag that it does not know, and returns it: an element with no length cannot be passed over. */
function readElements(reader: Reader, into: Partial<Record<Field, unknown>>): number | undefined {
  const pages: unknown[] = [];
  while (reader.bit < 8 * reader.bytes.length) {
    const tag = readBits(reader, 8);
    const field = FIELD_OF_TAG.get(tag);
    if (!field) return tag;
    const { name, type }: Element = ELEMENTS[field];
    const read = attempt(() => type.read(reader));
    if ('error' in read) throw new DecodeError(`its ${name} cannot be read: ${read.error}`);
    if (field === 'pages' ? pages.push(read.value) > MAX_PAGES : field in into) {
      throw new DecodeError(`it has its ${name} too often`);
    }
    into[field] = field === 'pages' ? pages : read.value;
  }
  return undefined;
}

/** Never throws, whatever the bytes. */
export function receiveCbsp(bytes: Uint8Array): Received {
  const type = TYPE_OF_CODE.get(bytes[0] ?? 0);
  const readable: Partial<Fields> = {};
  if (!type) {
    const text = `A message has the type ${bytes[0]}, which we do not expect`;
    return { readable, fault: { text, cause: CAUSE.unrecognisedMessage } };
  }
  const { name, mandatory }: MessageDefinition = MESSAGES[type];
  const faulty = (what: string, cause: number): Received => ({
    type,
    readable,
    fault: { text: `${name}: ${what}`, cause },
  });

  const read = attempt(() => readElements(readerOf(bytes.subarray(HEADER_OCTETS, CBSP_FRAMING.maxBytes)), readable));
  const length = CBSP_FRAMING.lengthOf(bytes) ?? HEADER_OCTETS;
  if (length > CBSP_FRAMING.maxBytes) {
    return faulty(`it claims ${length} octets, and ${CBSP_FRAMING.maxBytes} are allowed`, CAUSE.parameterValueInvalid);
  }
  if (length !== bytes.length) return faulty(`it has ${bytes.length} octets of ${length}`, CAUSE.parameterValueInvalid);
  if ('error' in read) return faulty(read.error, CAUSE.parameterValueInvalid);
  const unknown =
    read.value === undefined
      ? undefined
      : faulty(`its element ${read.value} is unknown, and hides all that follows`, CAUSE.parameterNotRecognised);
  const missing = mandatory.find((field) => !(field in readable));
  if (missing) return unknown ?? faulty(`its ${ELEMENTS[missing].name} is missing`, CAUSE.missingMandatoryElement);
  return { ...unknown, type, readable, message: { type, ...readable } as CbspMessage };
}
