// Finds named areas by name or code.
import type { Place } from '../network/place.ts';
import { searchForm } from '../words.ts';
import type { FoundAreas } from './facts.ts';

const LISTED = 20;

/** Every word must occur. The very name comes first, then names that begin so. */
export function findAreas(places: readonly Place[], search: string): FoundAreas {
  const asked = searchForm(search).trim();
  const words = asked.split(/\s+/);
  const found = places
    .map((place) => ({ place, name: searchForm(place.name), code: searchForm(place.value) }))
    .filter(({ name, code }) => words.every((word) => name.includes(word) || code.includes(word)))
    .map(({ place, name, code }) => ({
      place,
      name,
      rank: name === asked || code === asked ? 0 : name.startsWith(asked) ? 1 : 2,
    }))
    .sort((a, b) => a.rank - b.rank || (a.name < b.name ? -1 : 1));
  const areas = found
    .slice(0, LISTED)
    .map(({ place: { name, valueName, value, bounds } }) => ({ name, valueName, value, bounds }));
  return { count: found.length, areas };
}
