// Weather services pass CAP over a teleprinter circuit, which puts a heading before it and a sign-off after (WMO-No. 386).
import { Buffer } from 'node:buffer';
import { type Checked, quote } from '../problem.ts';

const LONGEST = 300;

/** After any byte-order mark: capitals and digits on lines of their own, such as "XOUS55 KWBC 011200". */
const HEADING = /^(?:\xef\xbb\xbf)?(?=[^<]*(?:\d|ZCZC))[A-Z\d\p{Cc} ./-]*[\r\n][\p{Cc} ]*(?=<)/u;
const SIGN_OFF = /(?<=>)(?:[\p{Cc} ]|NNNN|\$\$|=)+$/u;

export interface Unwrapped {
  readonly bytes: Uint8Array;
  /** How many lines were cut off before them. */
  readonly lines: number;
}

export function withoutWireHeading(bytes: Uint8Array): Checked<Unwrapped> & { readonly ok: true } {
  const textOf = (part: Uint8Array): string => Buffer.from(part).toString('latin1');
  const heading = HEADING.exec(textOf(bytes.subarray(0, LONGEST)))?.[0];
  if (heading === undefined) return { ok: true, value: { bytes, lines: 0 }, warnings: [] };
  const signOff = SIGN_OFF.exec(textOf(bytes.subarray(-LONGEST)))?.[0] ?? '';
  const words = heading.replace(/[^!-~]+/g, ' ').trim();
  const message = `the weather-wire heading ${quote(words)} before the XML was passed over; send the XML alone`;
  const value = {
    bytes: bytes.subarray(heading.length, bytes.length - signOff.length),
    lines: heading.split('\n').length - 1,
  };
  return { ok: true, value, warnings: [{ code: 'wire-heading', message }] };
}
