// Criticality Diagnostics, as SBc-AP has it, and the parts that NGAP's and SABP's share with it.
import { CRITICALITY, type Criticality } from './protocol.ts';
import { enumerated, extensibleEnumerated, field, integer, list, optional, type PerType, sequence } from './types.ts';

export interface IeDiagnostic {
  readonly criticality: Criticality;
  readonly id: number;
  /** `other` is any value that a later release adds. It cannot be sent. */
  readonly typeOfError: 'not-understood' | 'missing' | 'other';
}

/** Criticality Diagnostics: which message, and which of its IEs, the sender of this could not use. */
export interface Diagnostics {
  readonly procedureCode?: number;
  readonly triggeringMessage?: 'initiating-message' | 'successful-outcome' | 'unsuccessful-outcome' | 'outcome';
  readonly procedureCriticality?: Criticality;
  readonly ies?: readonly IeDiagnostic[];
}

export const MAX_DIAGNOSED_IES = 256;

export const TRIGGERING_MESSAGE = enumerated([
  'initiating-message',
  'successful-outcome',
  'unsuccessful-outcome',
  'outcome',
]);

const IE_DIAGNOSTIC = sequence(
  field('criticality', CRITICALITY),
  field('id', integer(0, 65535)),
  field('typeOfError', extensibleEnumerated(['not-understood', 'missing'])),
);

export const DIAGNOSTICS: PerType<Diagnostics> = sequence(
  optional(field('procedureCode', integer(0, 255))),
  optional(field('triggeringMessage', TRIGGERING_MESSAGE)),
  optional(field('procedureCriticality', CRITICALITY)),
  optional(field('ies', list(MAX_DIAGNOSED_IES, IE_DIAGNOSTIC))),
);
