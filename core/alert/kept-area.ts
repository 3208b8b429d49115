// An Update with no area keeps that of its alert: each `info` that of its language, or else the alert's only one.
import { isEtws } from '../cbs/etws.ts';
import { allOf, type Checked, passed, refused } from '../problem.ts';
import type { Announcement } from './alert.ts';
import { type Chain, type Wanted, wantedAt } from './chain.ts';
import { checkEtwsApart } from './etws.ts';
import { withFence } from './fence.ts';
import { mergeWarnings, sayTheSame } from './merge.ts';
import type { Message } from './message.ts';
import { type Atlas, type Place, placeDigest } from './place.ts';
import { type Likeness, sameLanguage, sameTag } from './succession.ts';

export const AREA_UNKNOWN: Checked<never> = refused(
  'area-missing',
  'an Update with no area keeps the area of its alert, but that alert is unknown; give the area',
);

export async function placesFor(
  asked: readonly (Pick<Wanted, 'announcement'> & Partial<Wanted>)[],
  chain: Chain,
  message: Message,
  atlas: Atlas,
): Promise<Checked<readonly Wanted[]>> {
  if (asked.every((one): one is Wanted => one.place !== undefined)) return passed(asked);
  if (!chain.source) return AREA_UNKNOWN;
  const standing = wantedAt(chain, message);
  const all = asked.map(({ announcement }) => announcement);
  const kept = allOf(all.map((next) => keep(standing, next, all)));
  const wanted = kept.ok ? withoutTwins(kept.value) : kept;
  const etws = wanted.ok ? wanted.value.filter(({ announcement }) => isEtws(announcement)) : [];
  if (etws.length < 2) return wanted;
  const reaches = etws.map(async ({ announcement, place }) => ({
    announcement,
    reach: await atlas(place, place.area.network),
  }));
  const apart = checkEtwsApart(await Promise.all(reaches));
  return apart.ok ? wanted : apart;
}

/** An alert whose blocks were merged has one area, which each of them would keep. */
function withoutTwins(wanted: readonly Wanted[]): Checked<Wanted[]> {
  const isTwin = (one: Wanted, i: number): boolean =>
    wanted
      .slice(0, i)
      .some(
        ({ announcement, place }) =>
          sayTheSame(announcement, one.announcement) && placeDigest(place) === placeDigest(one.place),
      );
  const warnings = mergeWarnings(wanted.filter(isTwin).map(({ announcement }) => announcement.language));
  return passed(
    wanted.filter((one, i) => !isTwin(one, i)),
    warnings,
  );
}

/** Each place, once, of the broadcasts in the language of `next`; of them all, if none is. */
export function placesOfLanguage(before: readonly Wanted[], next: Announcement): Place[] {
  const alike = likenessFor(before, next);
  const places = before.filter(({ announcement }) => alike(announcement, next)).map(({ place }) => place);
  return [...new Map(places.map((place) => [placeDigest(place), place])).values()];
}

function likenessFor(before: readonly Wanted[], next: Announcement): Likeness {
  const fits = (alike: Likeness): boolean => before.some(({ announcement }) => alike(announcement, next));
  return [sameTag, sameLanguage].find(fits) ?? (() => true);
}

function keep(before: readonly Wanted[], next: Announcement, all: readonly Announcement[]): Checked<Wanted> {
  const alike = likenessFor(before, next);
  const candidates = before.filter(({ announcement }) => alike(announcement, next));
  const peers = all.filter((other) => alike(other, next));
  const isOnePlace = placesOfLanguage(before, next).length === 1;
  const kept = isOnePlace ? candidates[0] : peers.length === candidates.length && candidates[peers.indexOf(next)];
  if (!kept) {
    const why = `the alert has several areas, and the info in ${next.language} could keep any of them; give its area`;
    return refused('area-missing', why);
  }
  const { place } = kept;
  return passed({
    announcement: next,
    place: isEtws(next) ? { ...place, area: withFence(place.area, undefined) } : place,
  });
}
