// TS 48.049, 8.2.13.
import { type Causes, ofKill } from '../causes.ts';

export const CAUSES: Causes = [
  // osmo-bsc says this of a cell that it does not have.
  ['parameter not recognised', 'refused'],
  ['parameter value invalid', 'refused'],
  ['message reference not identified', 'unknown-broadcast'],
  ['cell identity not valid', 'unknown-area'],
  ['unrecognised message', 'refused'],
  ['missing mandatory element', 'refused'],
  ['BSC capacity exceeded', 'unavailable'],
  ['cell memory exceeded', 'unavailable'],
  ['BSC memory exceeded', 'unavailable'],
  ['cell broadcast not supported', 'refused'],
  ['cell broadcast not operational', 'unavailable'],
  ['incompatible DRX parameter', 'refused'],
  ['extended channel not supported', 'refused'],
  ['message reference already used', 'duplicate'],
  ['unspecified error', 'unavailable'],
  ['LAI or LAC not valid', 'unknown-area'],
];

export const CAUSE = {
  parameterNotRecognised: 0,
  parameterValueInvalid: 1,
  unknownMessage: 2,
  cellNotValid: 3,
  unrecognisedMessage: 4,
  missingMandatoryElement: 5,
  capacityExceeded: 6,
  notSupported: 9,
  notOperational: 10,
  alreadyUsed: 13,
  unspecified: 14,
} as const;

/** A KILL has no parameter that its WRITE-REPLACE lacked, so a cell that does not recognise one was never written. */
export const KILL_CAUSES = ofKill(CAUSES, CAUSE.cellNotValid, CAUSE.parameterNotRecognised);
