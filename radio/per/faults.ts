// What is wrong with the IEs of a message. The rules are those of NGAP (TS 38.413, clause 10).
// An IE is judged by the criticality that it came with. One of another message, or of the other container, is unknown.
// IEs may come in any order, and extensions within an IE are passed over, whatever their criticality.
import { MAX_DIAGNOSED_IES } from './diagnostics.ts';
import type { Pdu } from './pdu.ts';
import { type Criticality, type MessageDefinition, nameOfIe, type Protocol } from './protocol.ts';

export interface Fault {
  /** The IE at fault. Absent when it is the message as a whole. */
  readonly ie?: number;
  readonly criticality: Criticality;
  readonly kind: 'unknown' | 'undecodable' | 'missing' | 'repeated';
  /** In plain words, for an operator. */
  readonly text: string;
}

const GRAVITY = { reject: 0, notify: 1, ignore: 2 } as const;

/** The values of a message's sound IEs, by field, and the faults of the others: the gravest first, and at most 256. */
export function checkIes(
  protocol: Protocol,
  message: MessageDefinition,
  pdu: Pdu,
): { fields: Record<string, unknown>; faults: Fault[] } {
  const slots = Object.entries(message.slots);
  const fields: Record<string, unknown> = {};
  const faults: Fault[] = [];
  const seen = new Map<string, number>();
  const found = (ie: number, criticality: Fault['criticality'], kind: Fault['kind'], what: string): void => {
    faults.push({ ie, criticality, kind, text: `${message.name}: ${nameOfIe(protocol, ie)} ${what}` });
  };

  for (const container of ['ies', 'extensions'] as const) {
    for (const { id, criticality, value, error } of pdu[container]) {
      const entry = slots.find(([, slot]) => slot.ie.id === id && slot.containers.includes(container));
      if (!entry) {
        found(id, criticality, 'unknown', 'is not known in this message');
        continue;
      }
      const [field, slot] = entry;
      const times = (seen.get(field) ?? 0) + 1;
      seen.set(field, times);
      // Nothing says which of two is meant, so the message is rejected whatever their criticality.
      if (times === 2) found(id, 'reject', 'repeated', 'is there more than once');
      if (times > 1) continue;
      if (error === undefined) fields[field] = value;
      // A sender cannot make a mandatory IE dispensable by marking it "ignore".
      else found(id, slot.mandatory ? slot.criticality : criticality, 'undecodable', `cannot be read: ${error}`);
    }
  }
  for (const [field, slot] of slots) {
    if (slot.mandatory && !seen.has(field)) found(slot.ie.id, slot.criticality, 'missing', 'is missing');
  }
  faults.sort((a, b) => GRAVITY[a.criticality] - GRAVITY[b.criticality]);
  return { fields, faults: faults.slice(0, MAX_DIAGNOSED_IES) };
}
