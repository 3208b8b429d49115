// The outlines of countries, by Natural Earth, so that the map needs no internet.
import { feature } from 'topojson-client';
import world from 'world-atlas/countries-50m.json';
import type { MultiPolygon } from '../../core/cells/geojson.ts';
import { unwrap } from '../../core/geo/plane.ts';

type Position = [number, number];

/** The atlas is drawn on a sphere. On a flat map, a ring that jumps at the 180th meridian would streak across it. */
const flattened = (ring: readonly number[][]): Position[] =>
  unwrap(ring.map(([lon = 0, lat = 0]) => ({ lat, lon }))).map(({ lat, lon }) => [lon, lat]);

export const COUNTRIES: readonly { readonly name: string; readonly geometry: MultiPolygon }[] = Object.values(
  world.objects,
)
  .slice(0, 1)
  .map((countries) => feature(world, countries))
  .flatMap((read) => ('features' in read ? read.features : []))
  .flatMap(({ geometry, properties }) => {
    if (geometry.type !== 'Polygon' && geometry.type !== 'MultiPolygon') return [];
    const polygons = geometry.type === 'Polygon' ? [geometry.coordinates] : geometry.coordinates;
    const coordinates = polygons.map((rings) => rings.map(flattened));
    return [{ name: String(properties?.name), geometry: { type: 'MultiPolygon' as const, coordinates } }];
  })
  .filter(({ name }) => name !== 'Antarctica');
