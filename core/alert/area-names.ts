// What senders call their areas, for people to recognise and find an alert by. No rule reads it.
import type { CapArea } from '../cap/message.ts';
import { plainName } from '../words.ts';
import type { Place } from './place.ts';

/** The alert's item must stay small. Search also goes by the named areas that its cells serve. */
const NAMES_KEPT = 40;

const firstOf = (names: readonly string[]): string[] => [...new Set(names)].filter(Boolean).slice(0, NAMES_KEPT);

export function namesOfAreas(areas: readonly CapArea[]): string[] {
  return firstOf(areas.map(({ areaDesc }) => plainName(areaDesc)));
}

/** Less what Cancels have named, unless that would leave a place without any. */
export function namesOfPlaces(places: readonly Place[]): string[] {
  return firstOf(
    places.flatMap(({ names = [], cuts = [] }) => {
      const left = names.filter((name) => !cuts.some((cut) => cut.names?.includes(name)));
      return left.length > 0 ? left : names;
    }),
  );
}
