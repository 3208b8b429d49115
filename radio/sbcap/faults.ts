// What is wrong with the IEs of a message, and what its sender is told. The rules are those of NGAP (TS 38.413,
// clause 10), with the causes that the CBC Test Specification expects.
import { CAUSE, TRIGGERS } from './causes.ts';
import { ieName, MAX_DIAGNOSED_IES } from './ies.ts';
import type { Diagnostics, ErrorIndication, Fault, IeDiagnostic, MessageType } from './messages.ts';
import type { Pdu } from './pdu.ts';
import { MESSAGES, slotsOf } from './procedures.ts';

type Header = Pick<Pdu, 'kind' | 'procedure' | 'criticality'>;

const GRAVITY = { reject: 0, notify: 1, ignore: 2 } as const;

const CAUSES = {
  unknown: CAUSE.parameterNotRecognised,
  undecodable: CAUSE.parameterValueInvalid,
  missing: CAUSE.missingMandatoryElement,
  repeated: CAUSE.falselyConstructedMessage,
} as const;

/** The values of a message's sound IEs, by field, and the faults of the others: the gravest first, and at most 256. */
export function checkIes(type: MessageType, pdu: Pdu): { fields: Record<string, unknown>; faults: Fault[] } {
  const slots = slotsOf(type);
  const fields: Record<string, unknown> = {};
  const faults: Fault[] = [];
  const seen = new Map<string, number>();
  const found = (ie: number, criticality: Fault['criticality'], kind: Fault['kind'], what: string): void => {
    faults.push({ ie, criticality, kind, text: `${MESSAGES[type].name}: ${ieName(ie)} ${what}` });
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

export function diagnosticsOf({ kind, procedure, criticality }: Header): Diagnostics {
  return { procedureCode: procedure, triggeringMessage: TRIGGERS[kind], procedureCriticality: criticality };
}

/** The Error Indication for the faults that `checkIes` found, if one is due. */
export function replyTo(header: Header, faults: readonly Fault[]): ErrorIndication | undefined {
  const reported = faults.filter((fault) => fault.criticality !== 'ignore');
  const [gravest] = reported;
  if (!gravest) return undefined;
  // A response ends its procedure: rejecting it is a failure that only the receiver needs to know of.
  if (gravest.criticality === 'reject' && header.kind !== 'initiating') return undefined;
  const ies = reported.flatMap(({ ie, criticality, kind }): IeDiagnostic[] =>
    ie === undefined || kind === 'repeated'
      ? []
      : [{ criticality, id: ie, typeOfError: kind === 'missing' ? 'missing' : 'not-understood' }],
  );
  const diagnostics = { ...diagnosticsOf(header), ...(ies.length > 0 && { ies }) };
  return { type: 'ErrorIndication', cause: CAUSES[gravest.kind], diagnostics };
}
