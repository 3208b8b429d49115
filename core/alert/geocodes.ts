// From geocodes to the shapes that the network has for them.
import type { NamedValue } from '../cap/message.ts';
import type { Shape } from '../geo/shape.ts';
import { geocodeKey } from '../network/network.ts';
import type { Place } from '../network/place.ts';
import type { NetworkView } from '../network/view.ts';
import { type Checked, type Problem, passed, quote, refused } from '../problem.ts';
import { counted, listed } from '../words.ts';

/** Six digits: the part of a county (0 for all of it), the state, and the county (000 for all). 47 CFR 11.31(c). */
const COUNTY_SCHEMES = ['SAME', 'FIPS6'];

const schemeOf = ({ valueName }: NamedValue): string => valueName.trim().toUpperCase().normalize();
const nameOf = ({ valueName, value }: NamedValue): string => quote(`${valueName}=${value}`);

export async function shapesOfGeocodes(given: readonly NamedValue[], network: NetworkView): Promise<Checked<Shape[]>> {
  const geocodes = [...new Map(given.map((geocode) => [geocodeKey(geocode), geocode])).values()];
  const found = await Promise.all(geocodes.map((geocode) => network.shapesOf(geocode)));
  const missing = geocodes.filter((_, i) => !found[i]);
  if (missing.length === 0) return passed(found.flatMap((shapes) => shapes ?? []));

  const schemes = Map.groupBy(await network.places(), schemeOf);
  // Senders name one place in several schemes at once. A code with no scheme at all may be a damaged one of ours.
  const foreign = missing.filter((geocode) => geocode.valueName !== '' && !schemes.has(schemeOf(geocode)));
  const passedOver = new Set(foreign.length < geocodes.length ? foreign : []);
  const readings = missing
    .filter((geocode) => !passedOver.has(geocode))
    .map((geocode) => ({ geocode, places: placesMeant(geocode, schemes.get(schemeOf(geocode)) ?? []) }));
  const unknown = readings.filter(({ places }) => places.length === 0).map(({ geocode }) => nameOf(geocode));
  if (unknown.length > 0) {
    return refused(
      'unknown-geocode',
      `this network does not define the geocode ${listed(unknown)}; draw the area, or use a geocode of areas.geojson`,
    );
  }
  const meant = new Set(readings.flatMap(({ places }) => places));
  const more = await Promise.all(Array.from(meant, (place) => network.shapesOf(place)));
  const shapes = [...found, ...more].flatMap((some) => some ?? []);
  return passed(shapes, [...readings.map(readingWarning), ...schemeWarnings([...passedOver])]);
}

/** The places of its scheme that a code stands for, when none has that very code. */
function placesMeant(geocode: NamedValue, places: readonly Place[]): Place[] {
  const code = geocode.value.trim();
  if (!/^\d+$/.test(code)) return [];
  const codeOf = ({ value, isNumber }: Place): string => (isNumber ? value.padStart(code.length, '0') : value);
  const matching = (start: string): Place[] =>
    places.filter((place) => codeOf(place).length === code.length && codeOf(place).startsWith(start));
  const exact = matching(code);
  if (exact.length > 0 || code.length !== 6 || !COUNTY_SCHEMES.includes(schemeOf(geocode))) return exact;
  const [state, county] = [code.slice(1, 3), code.slice(3)];
  if (county !== '000') return matching(`0${state}${county}`);
  return matching(state === '00' ? '0' : `0${state}`);
}

function readingWarning({ geocode, places }: { geocode: NamedValue; places: readonly Place[] }): Problem {
  const names = listed(places.map(({ value, name }) => (name === value ? value : `${value} (${name})`)));
  const what = places.length > 1 ? `the ${counted(places.length, 'area')} in it: ${names}` : `all of ${names}`;
  return { code: 'geocode-read-as', message: `the geocode ${nameOf(geocode)} was read as ${what}` };
}

function schemeWarnings(passedOver: readonly NamedValue[]): Problem[] {
  const message = `passed over the geocode ${listed(passedOver.map(nameOf))}, since this network has none of that scheme; the area is that of the other geocodes`;
  return passedOver.length > 0 ? [{ code: 'unknown-scheme', message }] : [];
}
