// One month's message of a recurring test: its CAP as it was saved, with a new identifier and new times.
import { DOMParser, XMLSerializer } from '@xmldom/xmldom';
import { CAP_1_2 } from '../cap/envelope.ts';
import { formatCapTime } from '../cap/time.ts';

export interface Stamp {
  readonly identifier: string;
  readonly sent: number;
  readonly effective: number;
  readonly expires: number;
}

/** The elements of an `info` that CAP 1.2 puts after its times. */
const AFTER_TIMES = 'senderName headline description instruction web contact parameter resource area'.split(' ');

/** For a message that `readCap` has taken. Nothing, unless it is a bare alert of CAP 1.2. */
export function stamped(cap: string, { identifier, sent, effective, expires }: Stamp): Uint8Array | undefined {
  const document = new DOMParser().parseFromString(cap, 'application/xml');
  const alert = document.documentElement;
  if (alert?.namespaceURI !== CAP_1_2 || alert.localName !== 'alert') return undefined;
  const childrenOf = (parent: typeof alert, ...names: string[]): (typeof alert)[] =>
    (Array.from(parent.childNodes) as (typeof alert)[]).filter(({ localName }) => names.includes(localName));

  for (const element of childrenOf(alert, 'identifier')) element.textContent = identifier;
  for (const element of childrenOf(alert, 'sent')) element.textContent = formatCapTime(sent);
  for (const info of childrenOf(alert, 'info')) {
    for (const old of childrenOf(info, 'effective', 'onset', 'expires')) info.removeChild(old);
    const [next = null] = childrenOf(info, ...AFTER_TIMES);
    for (const [name, at] of Object.entries({ effective, expires })) {
      const element = document.createElementNS(CAP_1_2, alert.prefix ? `${alert.prefix}:${name}` : name);
      element.textContent = formatCapTime(at);
      info.insertBefore(element, next);
    }
  }
  return Buffer.from(new XMLSerializer().serializeToString(alert));
}
