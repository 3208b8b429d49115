// The Earthquake and Tsunami Warning System (TS 23.041, 9.3.24 and 9.4.1.2). Its numbers are the same in every country.

import type { CodeRange } from './codes.ts';
import type { Level } from './levels.ts';

/** By warning type. Their message identifiers run in the same order. */
const TYPES: readonly Level[] = [
  'etws-earthquake',
  'etws-tsunami',
  'etws-earthquake-tsunami',
  'etws-test',
  'etws-other',
];
const FIRST_ID = 4352;

const ALERT_USER = 0x0100;
const POP_UP = 0x0080;

/** A serial number has the same two flags in the top bits of its message code. */
const CODE_FLAGS = 0x300;
export const LAST_ETWS_CODE = 255;

export function etwsMessageId(level: Level): number | undefined {
  return TYPES.includes(level) ? FIRST_ID + TYPES.indexOf(level) : undefined;
}

export function isEtws({ messageId }: { readonly messageId: number }): boolean {
  return messageId >= FIRST_ID && messageId < FIRST_ID + TYPES.length;
}

export function isEtwsTest({ messageId }: { readonly messageId: number }): boolean {
  return messageId === etwsMessageId('etws-test');
}

/** The two octets of Warning Type, which make a cell send the primary notification. */
export function warningTypeOf(messageId: number): number {
  return ((messageId - FIRST_ID) << 9) | ALERT_USER | POP_UP;
}

/** The codes of the setting `messageCodes` that an identifier may claim. The flags are claimed as part of the code. */
export function claimableCodes(messageId: number, [first, last]: CodeRange): CodeRange {
  return isEtws({ messageId }) ? [CODE_FLAGS + first, CODE_FLAGS + Math.min(last, LAST_ETWS_CODE)] : [first, last];
}
