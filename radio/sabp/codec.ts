// SABP on the common PER codec, and where one message ends in a stream.
import { codecOf, type Verdict } from '../per/codec.ts';
import { FRAGMENT } from '../per/reader.ts';
import type { Framing } from '../tcp/frames.ts';
import { CAUSE } from './causes.ts';
import { IE } from './ies.ts';
import { type ErrorIndication, MESSAGES, PROCEDURE, type SabpMessage } from './messages.ts';

/** The kind of message, its procedure and its criticality. */
const HEADER_OCTETS = 3;

/** TCP carries the bare PER, so a message's end is found by following its length from fragment to fragment. */
export const SABP_FRAMING: Framing = {
  /** A failure with two full lists has 1.3 MB. */
  maxBytes: 2 * 2 ** 20,
  lengthOf(bytes) {
    for (let at = HEADER_OCTETS; at < bytes.length; ) {
      const [first = 0, second] = bytes.subarray(at, at + 2);
      if (first < 0x80) return at + 1 + first;
      if (first < 0xc0) return second === undefined ? undefined : at + 2 + (((first & 0x3f) << 8) | second);
      if (first === 0xc0 || first > 0xc4) return Number.POSITIVE_INFINITY;
      at += 1 + (first & 7) * FRAGMENT;
    }
    return undefined;
  },
};

export const SABP = codecOf<SabpMessage>({
  name: 'SABP',
  ies: IE,
  messages: MESSAGES,
  hasExtensions: () => true,
  maxBytes: SABP_FRAMING.maxBytes,
});

/** The serial number that a Kill or its reply is about, even if the message is damaged. */
export function oldSerialIn(bytes: Uint8Array): number | undefined {
  const decoded = SABP.decodePdu(bytes.subarray(0, SABP_FRAMING.maxBytes));
  const { ies = [] } = decoded.ok ? decoded.pdu : decoded.error.readable;
  const { value } = ies.find(({ id }) => id === IE.oldSerial.id) ?? {};
  return typeof value === 'number' ? value : undefined;
}

/** What the sender of a faulty message is told (TS 25.419, clause 10). An Error Indication is never answered. */
export function errorIndicationFor({
  faults,
  header,
  messageId,
  serial,
}: Verdict<SabpMessage>): ErrorIndication | undefined {
  const [gravest] = faults;
  if (!gravest || gravest.criticality === 'ignore' || header.procedure === PROCEDURE.errorIndication) return undefined;
  const abstract = gravest.criticality === 'reject' ? CAUSE.abstractSyntaxErrorReject : CAUSE.abstractSyntaxErrorNotify;
  const cause = gravest.kind === 'undecodable' ? CAUSE.transferSyntaxError : abstract;
  return { type: 'ErrorIndication', messageId, anySerial: serial, cause };
}
