// areas.geojson: the shapes that CAP geocodes stand for.
import { readPolygons } from '../geo/positions.ts';
import type { Polygon, Shape } from '../geo/shape.ts';
import type { NetworkConfig } from '../policy/config.ts';
import { allOf, type Checked, type Problem, passed, quote, refused, within } from '../problem.ts';
import { counted, listed, plainName } from '../words.ts';
import { readJson } from './file-text.ts';
import { type AreaLabel, geocodeKey } from './network.ts';

const BAD_AREA = 'bad-area';

type Naming = NonNullable<NetworkConfig['areas']>;

export interface Areas {
  readonly areas: Map<string, Shape[]>;
  readonly labels: Map<string, AreaLabel>;
}

interface Feature {
  readonly key: string;
  readonly label: AreaLabel;
  readonly polygons: Polygon[];
}

/** The names that the GeoJSON of 2008 has for longitude and latitude in WGS 84. */
const WGS_84 = /CRS:?84$|:4326$/i;

/** A member in any letter case, because a trip through a shapefile or a database changes it. */
function member(object: unknown, name: string): unknown {
  if (typeof object !== 'object' || object === null) return undefined;
  const entries = Object.entries(object);
  const found =
    entries.find(([key]) => key === name) ?? entries.find(([key]) => key.toLowerCase() === name.toLowerCase());
  return found?.[1];
}

const typeOf = (object: unknown): string => {
  const type = member(object, 'type');
  return typeof type === 'string' ? type.trim().toLowerCase() : '';
};

function readProperty(properties: unknown, name: string, remedy: string): Checked<string> {
  const value = member(properties, name);
  if (typeof value === 'string' && value.trim() !== '') return passed(value);
  if (Number.isSafeInteger(value) && Number(value) >= 0) return passed(String(value));
  if (typeof value === 'number') {
    return refused(BAD_AREA, `${quote(name)} is the number ${value}, which may have lost digits; put it in quotes`);
  }
  const others = Object.keys(properties ?? {}).map((key) => quote(key, 30));
  const has = others.length > 0 ? ` (it has ${listed(others, 8)})` : '';
  return refused(BAD_AREA, `it has no property ${name}${has}; ${remedy}`);
}

function readGeometry(geometry: unknown): Checked<Polygon[]> {
  const type = typeOf(geometry);
  if (type === 'polygon') return readPolygons([member(geometry, 'coordinates')]);
  if (type === 'multipolygon') return readPolygons(member(geometry, 'coordinates'));
  return refused(
    BAD_AREA,
    `its geometry is ${type === '' ? 'missing' : quote(type)}; give a Polygon or a MultiPolygon`,
  );
}

function readFeature(feature: unknown, index: number, naming: Naming): Checked<Feature> {
  const { valueName: scheme, codeProperty = 'value', nameProperty = 'name' } = naming;
  const properties = member(feature, 'properties');
  const code = allOf([
    scheme !== undefined && !member(properties, 'valueName')
      ? passed(scheme)
      : readProperty(properties, 'valueName', 'add it, or give one for all in areas.valueName of network.json'),
    readProperty(properties, codeProperty, 'name the one with the code in areas.codeProperty of network.json'),
  ]);
  if (!code.ok) return within(`feature ${index + 1}`, code);
  const [valueName, value] = code.value as [string, string];
  const polygons = within(`feature ${index + 1} (${quote(value)})`, readGeometry(member(feature, 'geometry')));
  if (!polygons.ok) return polygons;
  const name = nameOf(member(properties, nameProperty));
  const label: AreaLabel = {
    ...(name && { name }),
    ...(typeof member(properties, codeProperty) === 'number' && { isNumber: true }),
  };
  return passed({ key: geocodeKey({ valueName, value }), label, polygons: polygons.value }, polygons.warnings);
}

function nameOf(property: unknown): string {
  return typeof property === 'string' || typeof property === 'number' ? plainName(String(property)) : '';
}

function remarksOn(features: readonly Feature[], { nameProperty }: Naming): Problem[] {
  const numbers = features.filter(({ label }) => label.isNumber).length;
  const asNumbers = `the code is a number in ${counted(numbers, 'feature')}; a geocode will match it with or without leading zeros`;
  const isUnnamed = nameProperty !== undefined && !features.some(({ label }) => label.name);
  const unnamed = `no feature has a name in ${quote(nameProperty ?? '')}; check areas.nameProperty of network.json`;
  return [
    ...(numbers > 0 ? [{ code: 'numeric-geocode', message: asNumbers }] : []),
    ...(isUnnamed ? [{ code: 'no-names', message: unnamed }] : []),
  ];
}

export function readAreas(bytes: Uint8Array, naming: Naming = {}): Checked<Areas> {
  const file = readJson(bytes);
  if (!file.ok) return file;
  const { json } = file.value;
  const features = typeOf(json) === 'feature' ? [json] : member(json, 'features');
  if (!Array.isArray(features)) {
    return refused(BAD_AREA, 'it has no list of features; save it as a GeoJSON FeatureCollection');
  }
  const system = member(member(member(json, 'crs'), 'properties'), 'name');
  if (typeof system === 'string' && !WGS_84.test(system.trim())) {
    return refused(BAD_AREA, `crs: its coordinates are in ${quote(system)}; export it in WGS 84 (EPSG:4326)`);
  }
  const read = allOf(features.map((feature, i) => readFeature(feature, i, naming)));
  if (!read.ok) return read;
  const areas: Areas['areas'] = new Map();
  const labels: Areas['labels'] = new Map();
  for (const [key, parts] of Map.groupBy(read.value, (feature) => feature.key)) {
    const shapes = parts.flatMap(({ polygons }) => polygons);
    areas.set(key, shapes);
    labels.set(
      key,
      parts.reduceRight((later: AreaLabel, { label }) => Object.assign(later, label), {}),
    );
  }
  return passed({ areas, labels }, [...remarksOn(read.value, naming), ...read.warnings]);
}
