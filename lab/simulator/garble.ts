import type { Codec } from '../../radio/per/codec.ts';
import type { Typed } from '../../radio/per/protocol.ts';

/** Too long for each number that a peer sends, and too short for each list and identity. */
export const NO_VALUE = Uint8Array.of(0xff, 0xff, 0xff);

/** The same message, in which no IE can be decoded, or none of `only`. */
export function garblePdu(
  codec: Pick<Codec<Typed>, 'decodePdu' | 'encodePdu'>,
  bytes: Uint8Array,
  only?: readonly number[],
): Uint8Array {
  const decoded = codec.decodePdu(bytes);
  if (!decoded.ok) return bytes;
  return codec.encodePdu({
    ...decoded.pdu,
    ies: decoded.pdu.ies.map((ie) => (only?.includes(ie.id) === false ? ie : { ...ie, raw: NO_VALUE })),
  });
}
