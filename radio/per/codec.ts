// A protocol's messages to bytes, and bytes to a verdict: what may be used, and what was wrong.
import { checkIes, type Fault } from './faults.ts';
import { type DecodedPdu, decodePdu, encodePdu, type Header, type Ie, type Pdu } from './pdu.ts';
import { type Container, nameOfIe, type PduKind, type Protocol, type Slot, type Typed } from './protocol.ts';

/** What came of some bytes from a peer. */
export interface Verdict<Message extends Typed> {
  /** Present when it may be used, less any IE that was ignored. */
  readonly message?: Message;
  readonly type?: Message['type'];
  /** This and `serial` are given whenever they can be read, even if the message cannot be used. */
  readonly messageId?: number;
  readonly serial?: number;
  readonly faults: readonly Fault[];
  /** As much of it as could be read: an Error Indication names it. */
  readonly header: Partial<Header>;
}

export interface Codec<Message extends Typed> {
  /** Throws a RangeError that names the IE, if a value does not fit its type; and one if the whole is too long. */
  encode(message: Message): Uint8Array;
  /** Never throws, whatever the bytes. */
  receive(bytes: Uint8Array): Verdict<Message>;
  /** With these three, a faulty message can be built and read like any other. */
  toPdu(message: Message): Pdu;
  encodePdu(pdu: Pdu): Uint8Array;
  decodePdu(bytes: Uint8Array): DecodedPdu;
  messageType(kind: PduKind | undefined, procedure: number | undefined): Message['type'] | undefined;
}

/** Enough of a message's start to say which broadcast it is about. */
const HEAD_BYTES = 64;

export function codecOf<Message extends Typed>(protocol: Protocol<Message['type']>): Codec<Message> {
  type Type = Message['type'];
  type Judged = Pick<Verdict<Message>, 'message' | 'faults'>;
  const { messages, maxBytes } = protocol;
  const types: Type[] = Object.keys(messages);
  const overLimit = ({ length }: Uint8Array): string => `it has ${length} octets, and ${maxBytes} are allowed`;

  function messageType(kind: PduKind | undefined, procedure: number | undefined): Type | undefined {
    return types.find((type) => messages[type].kind === kind && messages[type].procedure === procedure);
  }

  function toPdu(message: Message): Pdu {
    const { name, kind, procedure, criticality, slots } = messages[message.type as Type];
    const values = new Map<string, unknown>(Object.entries(message));
    const lists: Record<Container, Ie[]> = { ies: [], extensions: [] };
    for (const [field, slot] of Object.entries<Slot>(slots)) {
      const value = values.get(field);
      // A flag that is false is left out.
      if (value !== undefined && value !== false) {
        lists[slot.containers[0]].push({ id: slot.ie.id, criticality: slot.criticality, value });
      } else if (slot.mandatory) {
        throw new RangeError(`Cannot encode a ${name} without ${nameOfIe(protocol, slot.ie.id)}`);
      }
    }
    return { kind, procedure, criticality, ...lists };
  }

  function encode(message: Message): Uint8Array {
    const bytes = encodePdu(protocol, toPdu(message));
    if (bytes.length <= maxBytes) return bytes;
    throw new RangeError(`Cannot encode a ${messages[message.type as Type].name}: ${overLimit(bytes)}`);
  }

  function known(type: Type, pdu: Pdu): Judged {
    const { fields, faults } = checkIes(protocol, messages[type], pdu);
    const usable = faults.every((fault) => fault.criticality !== 'reject');
    return { ...(usable && { message: { type, ...fields } as Message }), faults };
  }

  function undecodable(type: Type | undefined, reason: string): Judged {
    const text = `${type ? messages[type].name : 'A message'} cannot be read: ${reason}`;
    return { faults: [{ criticality: 'reject', kind: 'undecodable', text }] };
  }

  function receive(bytes: Uint8Array): Verdict<Message> {
    const isTooLong = bytes.length > maxBytes;
    const decoded = decodePdu(protocol, isTooLong ? bytes.subarray(0, HEAD_BYTES) : bytes);
    const { ies = [], kind, procedure, criticality } = decoded.ok ? decoded.pdu : decoded.error.readable;
    const header = { kind, procedure, criticality };
    const type = messageType(kind, procedure);

    let judged: Judged;
    if (isTooLong) judged = undecodable(type, overLimit(bytes));
    else if (decoded.ok) judged = type ? known(type, decoded.pdu) : { faults: [unknownProcedure(decoded.pdu)] };
    // The body of a procedure that we do not know need not be a list of IEs.
    else if (!type && decoded.error.part === 'body') judged = { faults: [unknownProcedure(header as Header)] };
    else judged = undecodable(type, decoded.error.text);

    const messageId = soleValue(ies, protocol.ies.messageId.id);
    const serial = soleValue(ies, protocol.ies.serial.id);
    return {
      ...(type && { type }),
      ...(messageId !== undefined && { messageId }),
      ...(serial !== undefined && { serial }),
      ...judged,
      header,
    };
  }

  return {
    encode,
    receive,
    toPdu,
    messageType,
    encodePdu: (pdu) => encodePdu(protocol, pdu),
    decodePdu: (bytes) => decodePdu(protocol, bytes),
  };
}

function unknownProcedure({ kind, procedure, criticality }: Header): Fault {
  return { criticality, kind: 'unknown', text: `Procedure ${procedure} has no ${kind} message that we know` };
}

/** The number in an IE, unless it is absent, unreadable, or there twice with different values. */
function soleValue(ies: readonly Ie[], id: number): number | undefined {
  const [value, ...others] = new Set(ies.filter((ie) => ie.id === id).map((ie) => ie.value));
  return typeof value === 'number' && others.length === 0 ? value : undefined;
}
