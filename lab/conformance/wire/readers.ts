import type { Protocol } from '../../../core/policy/protocols.ts';
import { readCbsp, readSabp } from './controllers.ts';
import { n50Reader } from './n50.ts';
import { readSbcap } from './sbcap.ts';
import type { Reader } from './seen.ts';

/** Each makes one for a case. */
export const READERS: Record<Protocol, () => Reader> = {
  sbcap: () => readSbcap,
  n50: n50Reader,
  cbsp: () => readCbsp,
  sabp: () => readSabp,
};
