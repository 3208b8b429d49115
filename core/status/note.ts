import { readCap } from '../cap/read.ts';

/** The `note` of a CAP message. In an operator's Cancel it holds the name and reason that were typed. */
export function noteOf(cap: Uint8Array): string | undefined {
  const read = readCap(cap);
  return read.ok ? read.value.note : undefined;
}
