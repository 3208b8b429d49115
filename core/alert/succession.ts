// What the broadcasts of an Update take over from those before it.

import { nextSerial, type Serial } from '../cbs/serial.ts';
import { primaryLanguage } from '../policy/language.ts';
import type { Problem } from '../problem.ts';
import { type Announcement, type Area, areaDigest, type Broadcast } from './alert.ts';
import { fenceGrows, fenceHex } from './fence.ts';

export type Likeness = (a: Announcement, b: Announcement) => boolean;

export const sameTag: Likeness = (a, b) => a.language.toLowerCase() === b.language.toLowerCase();
export const sameLanguage: Likeness = (a, b) => primaryLanguage(a.language) === primaryLanguage(b.language);
const sameText: Likeness = (a, b) => a.dcs === b.dcs && Buffer.compare(a.content, b.content) === 0;

const placeOf = (area: Area): string => areaDigest(area) + fenceHex(area);

/**
 * The serial number of each new broadcast: the old one while the text is the same, so that phones do not
 * ring again; the next for a new text, or for a fence that grows, as phones outside the old one drop its repeats;
 * none where a message code must be claimed.
 */
export function inheritSerials(
  before: readonly Broadcast[],
  after: readonly Omit<Broadcast, 'serial'>[],
): (Serial | undefined)[] {
  const unpaired = new Set(before);
  const paired = new Map<number, Broadcast>();
  const pairBy = (alike: (old: Broadcast, next: Omit<Broadcast, 'serial'>) => boolean): void => {
    after.forEach((next, i) => {
      const old = paired.has(i)
        ? undefined
        : [...unpaired].find((b) => b.messageId === next.messageId && alike(b, next));
      if (old && unpaired.delete(old)) paired.set(i, old);
    });
  };
  const keepsSerial = (old: Broadcast, next: Omit<Broadcast, 'serial'>): boolean =>
    sameText(old, next) && !fenceGrows(old.area, next.area);
  pairBy((old, next) => sameText(old, next) && placeOf(old.area) === placeOf(next.area));
  pairBy(keepsSerial);
  pairBy(sameText);
  pairBy(sameTag);
  pairBy(sameLanguage);

  return after.map((next, i) => {
    const old = paired.get(i);
    return old && (keepsSerial(old, next) ? old.serial : nextSerial(old.serial));
  });
}

/** Warns of an Update that takes a broadcast off air before its own begin. */
export function pauseWarnings(before: readonly Announcement[], next: readonly Announcement[], now: number): Problem[] {
  const isOnAir = before.some(({ startsAt }) => startsAt <= now);
  if (!isOnAir || next.length === 0 || next.some(({ startsAt }) => startsAt <= now)) return [];
  return [{ code: 'paused', message: 'the alert goes off air until the effective time of this Update' }];
}
