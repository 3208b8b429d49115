// What the sender of a faulty message is told, with the causes that the CBC Test Specification expects.
import type { Header } from '../per/pdu.ts';
import { CAUSE, TRIGGERS } from './causes.ts';
import type { Diagnostics, ErrorIndication, Fault, IeDiagnostic } from './messages.ts';

const CAUSES = {
  unknown: CAUSE.parameterNotRecognised,
  undecodable: CAUSE.parameterValueInvalid,
  missing: CAUSE.missingMandatoryElement,
  repeated: CAUSE.falselyConstructedMessage,
} as const;

export function diagnosticsOf({ kind, procedure, criticality }: Header): Diagnostics {
  return { procedureCode: procedure, triggeringMessage: TRIGGERS[kind], procedureCriticality: criticality };
}

/** The Error Indication for the faults of a message, if one is due. */
export function replyTo(header: Partial<Header>, faults: readonly Fault[]): ErrorIndication | undefined {
  const reported = faults.filter((fault) => fault.criticality !== 'ignore');
  const [gravest] = reported;
  if (!gravest) return undefined;
  if (gravest.ie === undefined && gravest.kind === 'undecodable') {
    return { type: 'ErrorIndication', cause: CAUSE.transferSyntaxError };
  }
  const about = diagnosticsOf(header as Header);
  if (gravest.ie === undefined)
    return { type: 'ErrorIndication', cause: CAUSE.unrecognisedMessage, diagnostics: about };
  // A response ends its procedure: rejecting it is a failure that only the receiver needs to know of.
  if (gravest.criticality === 'reject' && header.kind !== 'initiating') return undefined;
  const ies = reported.flatMap(({ ie, criticality, kind }): IeDiagnostic[] =>
    ie === undefined || kind === 'repeated'
      ? []
      : [{ criticality, id: ie, typeOfError: kind === 'missing' ? 'missing' : 'not-understood' }],
  );
  const diagnostics = { ...about, ...(ies.length > 0 && { ies }) };
  return { type: 'ErrorIndication', cause: CAUSES[gravest.kind], diagnostics };
}
