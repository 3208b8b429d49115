// Areas from the files of mapping programs: GeoJSON and KML.
import { kml } from '@tmcw/togeojson';
import { LIMITS } from '../../core/cap/limits.ts';
import { readPolygons } from '../../core/geo/positions.ts';
import { allOf, type Checked, passed, refused, within } from '../../core/problem.ts';
import { t } from '../words/words.ts';
import type { Place } from './draft.ts';

const BAD_FILE = 'bad-file';

/** More shapes than this are listed as one place, under the file's name. */
const PLACES_LISTED = 12;

const field = (object: unknown, name: string): unknown =>
  typeof object === 'object' && object !== null ? (object as Record<string, unknown>)[name] : undefined;

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

/** Every geometry, with the name of its feature. */
function geometriesOf(json: unknown, name: string): { name: string; geometry: unknown }[] {
  const type = field(json, 'type');
  if (type === 'FeatureCollection') return listOf(field(json, 'features')).flatMap((one) => geometriesOf(one, name));
  if (type === 'GeometryCollection') return listOf(field(json, 'geometries')).flatMap((one) => geometriesOf(one, name));
  if (type !== 'Feature') return [{ name, geometry: json }];
  const own = field(field(json, 'properties'), 'name');
  return geometriesOf(field(json, 'geometry'), typeof own === 'string' && own.trim() ? own : name);
}

function placesOfGeoJson(json: unknown, fileName: string): Checked<Place[]> {
  const system = field(field(field(json, 'crs'), 'properties'), 'name');
  if (typeof system === 'string' && !/CRS:?84$|:4326$/i.test(system)) return refused(BAD_FILE, t.file.crs(system));
  const all = geometriesOf(json, fileName);
  const read = allOf(
    all.flatMap(({ name, geometry }): Checked<Place>[] => {
      const [type, coordinates] = [field(geometry, 'type'), field(geometry, 'coordinates')];
      if (type !== 'Polygon' && type !== 'MultiPolygon') return [];
      const polygons = within(name, readPolygons(type === 'Polygon' ? [coordinates] : coordinates));
      return [polygons.ok ? passed({ name, shapes: polygons.value, geocodes: [] }, polygons.warnings) : polygons];
    }),
  );
  if (!read.ok) return read;
  const shapes = read.value.flatMap((place) => place.shapes);
  if (shapes.length === 0) return refused(BAD_FILE, t.file.noPolygons);
  const points = shapes.reduce(
    (sum, shape) => sum + (shape.kind === 'polygon' ? [shape.outer, ...shape.holes].flat().length : 1),
    0,
  );
  if (points > LIMITS.points) return refused(BAD_FILE, t.file.tooIntricate(points, LIMITS.points));

  const skipped = all.length - read.value.length;
  const warnings = [...read.warnings, ...(skipped > 0 ? [{ code: 'skipped', message: t.file.skipped(skipped) }] : [])];
  return passed(read.value.length > PLACES_LISTED ? [{ name: fileName, shapes, geocodes: [] }] : read.value, warnings);
}

/** By its byte order mark, else by what an XML declaration says, else as UTF-8. */
function textOf(bytes: Uint8Array): string {
  const marked = { 255: 'utf-16le', 254: 'utf-16be' }[bytes[0] ?? 0];
  const declared = /^<\?xml[^>]*encoding=["'](?!utf-16)([\w-]+)/i.exec(
    new TextDecoder().decode(bytes.subarray(0, 100)),
  );
  try {
    return new TextDecoder(marked ?? declared?.[1]).decode(bytes).trim();
  } catch {
    return new TextDecoder().decode(bytes).trim();
  }
}

/** Goes by the content, not the name. Nothing, for XML that is not KML: the server reads that, as CAP. */
export function placesOfFile(bytes: Uint8Array, fileName: string): Checked<Place[]> | undefined {
  const text = textOf(bytes);
  const name = fileName.replace(/\.\w+$/, '');
  if (text.startsWith('PK')) return refused(BAD_FILE, t.file.zipped);
  if (/^<.{0,2000}?(?<=<)(\w+:)?kml[\s>]/s.test(text)) {
    const document = new DOMParser().parseFromString(text, 'application/xml');
    return document.querySelector('parsererror')
      ? refused(BAD_FILE, t.file.badKml)
      : placesOfGeoJson(kml(document), name);
  }
  if (text.startsWith('<')) return undefined;
  if (!text.startsWith('{')) return refused(BAD_FILE, t.file.unknown);
  try {
    return placesOfGeoJson(JSON.parse(text), name);
  } catch (error) {
    return refused(BAD_FILE, t.file.badJson(String(error)));
  }
}
