// CAP cannot write a hole in a polygon. The German weather service gives each as a geocode, whose value is a ring.
import type { CapArea, NamedValue } from './message.ts';

export const HOLE = 'EXCLUDE_POLYGON';

const isHole = ({ valueName }: NamedValue): boolean => valueName.trim().toUpperCase() === HOLE;

/** As the text of polygons. An empty one counts as absent. */
export function holesOf({ geocodes }: CapArea): string[] {
  return geocodes.filter((geocode) => isHole(geocode) && geocode.value !== '').map(({ value }) => value);
}

/** The geocodes that stand for a place. */
export function codesOf({ geocodes }: CapArea): NamedValue[] {
  return geocodes.filter((geocode) => !isHole(geocode));
}
