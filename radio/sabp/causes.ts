// TS 25.419, 9.2.14.
import { type Causes, ofKill } from '../causes.ts';

export const CAUSES: Causes = [
  ['parameter not recognised', 'refused'],
  ['parameter value invalid', 'refused'],
  ['valid CN message not identified', 'unknown-broadcast'],
  ['service area identity not valid', 'unknown-area'],
  ['unrecognised message', 'refused'],
  ['missing mandatory element', 'refused'],
  ['RNC capacity exceeded', 'unavailable'],
  ['RNC memory exceeded', 'unavailable'],
  ['service area broadcast not supported', 'refused'],
  ['service area broadcast not operational', 'unavailable'],
  ['message reference already used', 'duplicate'],
  ['unspecified error', 'unavailable'],
  ['transfer syntax error', 'refused'],
  ['semantic error', 'refused'],
  ['message not compatible with receiver state', 'unavailable'],
  ['abstract syntax error (reject)', 'refused'],
  ['abstract syntax error (ignore and notify)', 'refused'],
  ['abstract syntax error (falsely constructed message)', 'refused'],
];

export const CAUSE = {
  unknownMessage: 2,
  cellNotValid: 3,
  unrecognisedMessage: 4,
  notSupported: 8,
  notOperational: 9,
  alreadyUsed: 10,
  unspecified: 11,
  transferSyntaxError: 12,
  abstractSyntaxErrorReject: 15,
  abstractSyntaxErrorNotify: 16,
} as const;

export const KILL_CAUSES = ofKill(CAUSES, CAUSE.cellNotValid);
