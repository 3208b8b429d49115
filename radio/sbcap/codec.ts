// SBc-AP on the common codec: messages to bytes, and bytes to what may be used, what was wrong, and what to answer.
import { codecOf } from '../per/codec.ts';
import { replyTo } from './faults.ts';
import { IE } from './ies.ts';
import type { Received, SbcapMessage } from './messages.ts';
import { MESSAGES, PROCEDURE } from './procedures.ts';

export type { Received } from './messages.ts';

/** In either direction. An indication this long names over 380,000 cells, and our longest request has under 900 KB. */
export const MAX_MESSAGE_BYTES = 4 * 2 ** 20;

export const SBCAP = codecOf<SbcapMessage>({
  name: 'SBc-AP',
  ies: IE,
  messages: MESSAGES,
  hasExtensions: (procedure) => procedure !== PROCEDURE.errorIndication,
  maxBytes: MAX_MESSAGE_BYTES,
});

export const { toPdu, encodePdu, decodePdu } = SBCAP;

/** Throws a RangeError that names the IE, if a value does not fit its type; and one if the whole is too long. */
export function encodeMessage(message: SbcapMessage): Uint8Array {
  return SBCAP.encode(message);
}

/** Never throws, whatever the bytes. */
export function receiveMessage(bytes: Uint8Array): Received {
  const { header, ...verdict } = SBCAP.receive(bytes);
  // Two peers that answered each other's Error Indications might never stop.
  const reply = header.procedure === PROCEDURE.errorIndication ? undefined : replyTo(header, verdict.faults);
  return { ...verdict, ...(reply && { reply }) };
}
