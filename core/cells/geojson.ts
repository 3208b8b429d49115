import { unwrap } from '../geo/plane.ts';
import type { Ring, Shape } from '../geo/shape.ts';
import { asPolygon } from './footprint.ts';

type Position = [lon: number, lat: number];

export interface MultiPolygon {
  readonly type: 'MultiPolygon';
  readonly coordinates: Position[][][];
}

/** To about a metre. A ring over the 180th meridian runs on past it, which maps draw rightly. */
export function multiPolygon(shapes: readonly Shape[]): MultiPolygon {
  const coordinates = shapes
    .map(asPolygon)
    .map(({ outer, holes }) => [outer, ...holes].map((ring, i) => positions(ring, i === 0)));
  return { type: 'MultiPolygon', coordinates };
}

/** RFC 7946, 3.1.6: an outer ring runs anticlockwise, a hole clockwise. */
function positions(ring: Ring, isOuter: boolean): Position[] {
  const points = unwrap(ring).map(({ lat, lon }): Position => [Number(lon.toFixed(5)), Number(lat.toFixed(5))]);
  const turn = points.reduce((sum, [x, y], i) => {
    const [nextX, nextY] = points[i + 1] ?? [x, y];
    return sum + (x - nextX) * (y + nextY);
  }, 0);
  return turn > 0 === isOuter ? points : points.reverse();
}
