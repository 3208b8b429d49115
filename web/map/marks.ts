// What is drawn on a map, whether by MapLibre or as SVG.
import type { MultiPolygon } from '../../core/cells/geojson.ts';
import type { Bounds } from '../../core/geo/bounds.ts';
import { unwrap } from '../../core/geo/plane.ts';
import type { Shape } from '../../core/geo/shape.ts';
import { destination } from '../../core/geo/sphere.ts';

/** In the order of drawing. Each is also the name of a colour in styles/base.css. */
export const KINDS = [
  'ended',
  'reached',
  'rehearsal',
  'unconfirmed',
  'confirmed',
  'stopping',
  'failed',
  'area',
] as const;

export type Kind = (typeof KINDS)[number];

export const opacityOf = (kind: Kind): number => (kind === 'area' ? 0.06 : kind === 'failed' ? 0.75 : 0.4);

export interface Mark {
  readonly kind: Kind;
  readonly geometry: MultiPolygon;
  /** The page that a click on it opens. */
  readonly page?: string;
}

const CIRCLE_POINTS = 96;

export function geometryOf(shapes: readonly Shape[]): MultiPolygon {
  const coordinates = shapes.map((shape) => {
    const ring =
      shape.kind === 'polygon'
        ? shape.outer
        : Array.from({ length: CIRCLE_POINTS + 1 }, (_, i) =>
            destination(shape.centre, (-360 * (i % CIRCLE_POINTS)) / CIRCLE_POINTS, shape.radiusMetres),
          );
    const rings = [ring, ...(shape.kind === 'polygon' ? shape.holes : [])];
    return rings.map((one) => unwrap(one).map(({ lat, lon }): [number, number] => [lon, lat]));
  });
  return { type: 'MultiPolygon', coordinates };
}

/** Around the marks, each taken at the turn of the Earth that is nearest to the first. */
export function boundsOfMarks(marks: readonly Mark[]): Bounds | undefined {
  const points = marks.flatMap(({ geometry }) => geometry.coordinates.flatMap(([outer]) => outer ?? []));
  const [first] = points;
  if (!first) return undefined;
  let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [given, lat] of points) {
    const lon = given - 360 * Math.round((given - first[0]) / 360);
    [west, south, east, north] = [Math.min(west, lon), Math.min(south, lat), Math.max(east, lon), Math.max(north, lat)];
  }
  return [west, south, east, north];
}

/** Where its name is written: in the middle of its widest part. */
export function middleOf({ coordinates }: MultiPolygon): [number, number] {
  const boxes = coordinates.flatMap((polygon) => {
    const box = boundsOfMarks([{ kind: 'area', geometry: { type: 'MultiPolygon', coordinates: [polygon] } }]);
    return box ? [box] : [];
  });
  const [[west, south, east, north] = [0, 0, 0, 0]] = boxes.sort((a, b) => b[2] - b[0] - (a[2] - a[0]));
  return [(west + east) / 2, (south + north) / 2];
}
