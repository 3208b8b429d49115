// The Cause and Criticality Diagnostics IEs, in an operator's words.
import type { Outcome, Verdict } from '../driver.ts';
import { ieName } from './ies.ts';
import type { Diagnostics } from './messages.ts';
import { MESSAGES } from './procedures.ts';

export const CAUSE = {
  accepted: 0,
  parameterNotRecognised: 1,
  parameterValueInvalid: 2,
  validMessageNotIdentified: 3,
  trackingAreaNotValid: 4,
  unrecognisedMessage: 5,
  missingMandatoryElement: 6,
  mmeCapacityExceeded: 7,
  mmeMemoryExceeded: 8,
  broadcastNotSupported: 9,
  broadcastNotOperational: 10,
  messageReferenceAlreadyUsed: 11,
  unspecified: 12,
  transferSyntaxError: 13,
  semanticError: 14,
  notCompatibleWithReceiverState: 15,
  abstractSyntaxErrorReject: 16,
  abstractSyntaxErrorIgnoreAndNotify: 17,
  falselyConstructedMessage: 18,
} as const;

const CAUSE_NAMES: readonly string[] = [
  'accepted',
  'parameter not recognised',
  'parameter value invalid',
  'valid message not identified',
  'tracking area not valid',
  'unrecognised message',
  'missing mandatory element',
  'MME capacity exceeded',
  'MME memory exceeded',
  'broadcast not supported',
  'broadcast not operational',
  'message reference already used',
  'unspecified error',
  'transfer syntax error',
  'semantic error',
  'message not compatible with receiver state',
  'abstract syntax error (reject)',
  'abstract syntax error (ignore and notify)',
  'falsely constructed message',
];

/** Any other cause is `refused`. */
const OUTCOMES: Readonly<Record<number, Outcome>> = {
  [CAUSE.accepted]: 'accepted',
  [CAUSE.validMessageNotIdentified]: 'unknown-broadcast',
  [CAUSE.trackingAreaNotValid]: 'unknown-area',
  [CAUSE.mmeCapacityExceeded]: 'unavailable',
  [CAUSE.mmeMemoryExceeded]: 'unavailable',
  [CAUSE.broadcastNotOperational]: 'unavailable',
  [CAUSE.messageReferenceAlreadyUsed]: 'duplicate',
  [CAUSE.unspecified]: 'unavailable',
};

export function verdictOf(cause: number): Verdict {
  return { outcome: OUTCOMES[cause] ?? 'refused', cause, meaning: causeName(cause) };
}

export function causeName(cause: number): string {
  return CAUSE_NAMES[cause] ?? `unknown cause ${cause}`;
}

/** What Criticality Diagnostics calls each kind of message. */
export const TRIGGERS = {
  initiating: 'initiating-message',
  successful: 'successful-outcome',
  unsuccessful: 'unsuccessful-outcome',
} as const;

const ERRORS = { 'not-understood': 'was not understood', missing: 'was missing', other: 'was at fault' } as const;

/** "Stop Warning Request: Serial Number (IE 11) was missing". */
export function describeDiagnostics({ procedureCode, triggeringMessage, ies = [] }: Diagnostics): string {
  const details = ies.map(({ id, typeOfError }) => `${ieName(id)} ${ERRORS[typeOfError]}`).join('; ') || 'no IE named';
  if (procedureCode === undefined) return details;
  const message = Object.values(MESSAGES).find(
    ({ kind, procedure }) => TRIGGERS[kind] === triggeringMessage && procedure === procedureCode,
  );
  return `${message?.name ?? `procedure ${procedureCode}`}: ${details}`;
}
