// Messages with one faulty IE, for the ERROR cases of the CBC Test Specification.
import * as z from 'zod';
import type { Ie } from '../../../radio/per/pdu.ts';
import type { Slot } from '../../../radio/per/protocol.ts';
import { encodePdu, toPdu } from '../../../radio/sbcap/codec.ts';
import { ieName } from '../../../radio/sbcap/ies.ts';
import type { MessageType, SbcapMessage } from '../../../radio/sbcap/messages.ts';
import { MESSAGES, slotsOf } from '../../../radio/sbcap/procedures.ts';
import { NO_VALUE } from '../garble.ts';

export const CORRUPTIBLE = {
  'write-response': 'WriteReplaceWarningResponse',
  'stop-response': 'StopWarningResponse',
  'write-indication': 'WriteReplaceWarningIndication',
  'stop-indication': 'StopWarningIndication',
  failure: 'PwsFailureIndication',
  restart: 'PwsRestartIndication',
} as const satisfies Record<string, MessageType>;

function slotOf(type: MessageType, ie: number): Slot | undefined {
  return slotsOf(type).find(([, slot]) => slot.ie.id === ie)?.[1];
}

export const corruptionSchema = z
  .strictObject({
    mme: z.string().optional(),
    message: z.enum(Object.keys(CORRUPTIBLE) as (keyof typeof CORRUPTIBLE)[]),
    ie: z.int().min(0).max(65_535),
    how: z.enum(['undecodable', 'missing', 'unknown']),
    criticality: z.enum(['reject', 'ignore', 'notify']).optional(),
    times: z.int().min(1).optional(),
  })
  .superRefine(({ message, ie, how }, context) => {
    const type = CORRUPTIBLE[message];
    if ((how === 'unknown') === (slotOf(type, ie) === undefined)) return;
    const ids = slotsOf(type).map(([, slot]) => slot.ie.id);
    const remedy = `${how === 'unknown' ? 'none' : 'one'} of ${ids.join(', ')}`;
    const text = `${ieName(ie)} cannot be ${how} in a ${MESSAGES[type].name}; give an id that is ${remedy}`;
    context.addIssue({ code: 'custom', path: ['ie'], message: text });
  });

export type Corruption = z.output<typeof corruptionSchema>;

/** An IE that is to be undecodable is added if the message lacks it. */
export function encodeCorrupted(message: SbcapMessage, corruptions: readonly Corruption[]): Uint8Array {
  const pdu = toPdu(message);
  const lists = { ies: [...pdu.ies], extensions: [...pdu.extensions] };
  for (const { ie: id, how, criticality } of corruptions) {
    const slot = slotOf(message.type, id);
    const list = lists[slot?.containers[0] ?? 'ies'];
    const faulty: Ie = { id, criticality: criticality ?? slot?.criticality ?? 'reject', raw: NO_VALUE };
    const index = list.findIndex((ie) => ie.id === id);
    list.splice(index < 0 ? list.length : index, 1, ...(how === 'missing' ? [] : [faulty]));
  }
  return encodePdu({ ...pdu, ...lists });
}
