// CBSP's two ways of writing a length of time.
import { CAPABILITIES } from '../../core/policy/capabilities.ts';
import type { Pool } from '../../core/policy/config.ts';
import { checkRange } from '../per/writer.ts';

type Encoding = Pool['periodEncoding'];

export const { unitSeconds: UNIT_SECONDS, maxUnits: MAX_UNITS } = CAPABILITIES.cbsp.period;

/**
 * A Repetition Period has 12 bits: an octet, then the low half of the next (TS 48.049, 8.2.8, as Wireshark reads it).
 * osmo-bsc reads a plain number of 16 bits. Only 1 to 15 mean the same to both.
 */
export function periodField(seconds: number, encoding: Encoding): number {
  const units = Math.round(seconds / UNIT_SECONDS);
  checkRange(units, 1, MAX_UNITS);
  return encoding === 'plain' ? units : ((units >> 4) << 8) | (units & 0xf);
}

export function periodUnits(field: number, encoding: Encoding): number {
  return encoding === 'plain' ? field : ((field >> 8) << 4) | (field & 0xf);
}

/** A Warning Period or Keep Alive Repetition Period counts steps, which grow at 10, 30 and 120 seconds. */
const STEPS = [
  { upTo: 10, seconds: 1 },
  { upTo: 30, seconds: 2 },
  { upTo: 120, seconds: 5 },
] as const;

/** The shortest time that is no shorter, up to 120 seconds. */
export function timerCode(seconds: number): number {
  checkRange(seconds, 1, 120);
  return STEPS.reduce((code, step, i) => {
    const within = Math.min(seconds, step.upTo) - (STEPS[i - 1]?.upTo ?? 0);
    return code + Math.max(0, Math.ceil(within / step.seconds));
  }, 0);
}
