// Messages to bytes, and bytes to a verdict: what may be used, what was wrong, and what to answer.
import { CAUSE } from './causes.ts';
import { checkIes, diagnosticsOf, replyTo } from './faults.ts';
import { IE } from './ies.ts';
import type { MessageType, Received, SbcapMessage } from './messages.ts';
import { decodePdu, encodePdu, type Ie, type Pdu, toPdu } from './pdu.ts';
import { MESSAGES, messageType, PROCEDURE } from './procedures.ts';

export type { Received } from './messages.ts';

/** In either direction. An indication this long names over 380,000 cells, and our longest request has under 900 KB. */
export const MAX_MESSAGE_BYTES = 4 * 2 ** 20;

/** Enough of a message's start to say which broadcast it is about. */
const HEAD_BYTES = 64;

const overLimit = ({ length }: Uint8Array): string => `it has ${length} octets, and ${MAX_MESSAGE_BYTES} are allowed`;

/** Throws a RangeError that names the IE, if a value does not fit its type; and one if the whole is too long. */
export function encodeMessage(message: SbcapMessage): Uint8Array {
  const bytes = encodePdu(toPdu(message));
  if (bytes.length <= MAX_MESSAGE_BYTES) return bytes;
  throw new RangeError(`Cannot encode a ${MESSAGES[message.type].name}: ${overLimit(bytes)}`);
}

/** Never throws, whatever the bytes. */
export function receiveMessage(bytes: Uint8Array): Received {
  const isTooLong = bytes.length > MAX_MESSAGE_BYTES;
  const decoded = decodePdu(isTooLong ? bytes.subarray(0, HEAD_BYTES) : bytes);
  const readable = decoded.ok ? decoded.pdu : decoded.error.readable;
  const type = messageType(readable.kind, readable.procedure);

  let verdict: Received;
  if (isTooLong) verdict = undecodableMessage(type, overLimit(bytes));
  else if (decoded.ok) verdict = type ? knownMessage(type, decoded.pdu) : unknownMessage(decoded.pdu);
  // The body of a procedure that we do not know need not be a list of IEs.
  else if (!type && decoded.error.part === 'body') verdict = unknownMessage(readable as Pdu);
  else verdict = undecodableMessage(type, decoded.error.text);

  const { reply, ...rest } = verdict;
  const messageId = soleValue(readable.ies ?? [], IE.messageId.id);
  const serial = soleValue(readable.ies ?? [], IE.serial.id);
  return {
    ...(type && { type }),
    ...(messageId !== undefined && { messageId }),
    ...(serial !== undefined && { serial }),
    ...rest,
    // Two peers that answered each other's Error Indications might never stop.
    ...(reply && readable.procedure !== PROCEDURE.errorIndication && { reply }),
  };
}

/** The number in an IE, unless it is absent, unreadable, or there twice with different values. */
function soleValue(ies: readonly Ie[], id: number): number | undefined {
  const [value, ...others] = new Set(ies.filter((ie) => ie.id === id).map((ie) => ie.value));
  return typeof value === 'number' && others.length === 0 ? value : undefined;
}

function knownMessage(type: MessageType, pdu: Pdu): Received {
  const { fields, faults } = checkIes(type, pdu);
  const usable = faults.every((fault) => fault.criticality !== 'reject');
  return { ...(usable && { message: { type, ...fields } as SbcapMessage }), faults, reply: replyTo(pdu, faults) };
}

function unknownMessage(pdu: Pdu): Received {
  const { kind, procedure, criticality } = pdu;
  const text = `Procedure ${procedure} has no ${kind} message that we know`;
  const faults = [{ criticality, kind: 'unknown', text }] as const;
  if (criticality === 'ignore') return { faults };
  const diagnostics = diagnosticsOf(pdu);
  return { faults, reply: { type: 'ErrorIndication', cause: CAUSE.unrecognisedMessage, diagnostics } };
}

function undecodableMessage(type: MessageType | undefined, reason: string): Received {
  const text = `${type ? MESSAGES[type].name : 'A message'} cannot be read: ${reason}`;
  return {
    faults: [{ criticality: 'reject', kind: 'undecodable', text }],
    reply: { type: 'ErrorIndication', cause: CAUSE.transferSyntaxError },
  };
}
