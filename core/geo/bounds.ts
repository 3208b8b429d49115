import Flatbush from 'flatbush';
import { type Edge, unwrap } from './plane.ts';
import type { Circle, Ring, Shape } from './shape.ts';
import { METRES_PER_DEGREE, RADIANS, reachesPole, TOUCH_METRES } from './sphere.ts';

/** A box in degrees. `west` is never above `east`: over the 180th meridian, one of them lies beyond ±180. */
export type Bounds = readonly [west: number, south: number, east: number, north: number];

export function joinBounds(a: Bounds, b: Bounds): Bounds {
  return [Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[2], b[2]), Math.max(a[3], b[3])];
}

export function boundsOfEdge([a, b]: Edge): Bounds {
  return [Math.min(a.lon, b.lon), Math.min(a.lat, b.lat), Math.max(a.lon, b.lon), Math.max(a.lat, b.lat)];
}

function boundsOfRing(ring: Ring): Bounds {
  let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { lat, lon } of unwrap(ring)) {
    west = Math.min(west, lon);
    south = Math.min(south, lat);
    east = Math.max(east, lon);
    north = Math.max(north, lat);
  }
  return [west, south, east, north];
}

function boundsOfCircle({ centre, radiusMetres: exact }: Circle): Bounds {
  const radiusMetres = exact + TOUCH_METRES;
  const height = radiusMetres / METRES_PER_DEGREE;
  const width = reachesPole({ kind: 'circle', centre, radiusMetres })
    ? 180
    : Math.asin(Math.min(1, Math.sin(height * RADIANS) / Math.cos(centre.lat * RADIANS))) / RADIANS;
  return [
    centre.lon - width,
    Math.max(-90, centre.lat - height),
    centre.lon + width,
    Math.min(90, centre.lat + height),
  ];
}

export function boundsOf(shape: Shape): Bounds {
  return shape.kind === 'circle' ? boundsOfCircle(shape) : boundsOfRing(shape.outer);
}

const [NO_SHIFT, NO_OVERLAP] = [[0], []];

/** Each whole turn of the Earth, in degrees east, by which `moved` comes to overlap `fixed`. Mostly `[0]` or none. */
export function overlapShifts(moved: Bounds, fixed: Bounds): readonly number[] {
  if (moved[1] > fixed[3] || moved[3] < fixed[1]) return NO_OVERLAP;
  if (moved[2] - fixed[0] < 360 && fixed[2] - moved[0] < 360)
    return moved[0] <= fixed[2] && moved[2] >= fixed[0] ? NO_SHIFT : NO_OVERLAP;
  const shifts: number[] = [];
  for (let turn = Math.ceil((fixed[0] - moved[2]) / 360); moved[0] + 360 * turn <= fixed[2]; turn++) {
    shifts.push(360 * turn);
  }
  return shifts;
}

export function boundsOverlap(a: Bounds, b: Bounds): boolean {
  return overlapShifts(a, b).length > 0;
}

/** A search tree over one box or more. Its searches give positions in `boxes`, and know nothing of the meridian. */
export function indexBounds(boxes: readonly Bounds[]): Flatbush {
  const index = new Flatbush(boxes.length, 8);
  for (const box of boxes) index.add(...box);
  index.finish();
  return index;
}

/** Finds the items that a box overlaps, without looking at each: a geocode can have thousands of islands. */
export function searchable<T extends { readonly bounds: Bounds }>(items: readonly T[]): (box: Bounds) => T[] {
  if (items.length === 0) return () => [];
  const index = indexBounds(items.map(({ bounds }) => bounds));
  const all: Bounds = [index.minX, index.minY, index.maxX, index.maxY];
  return (box) => {
    const found: T[] = [];
    for (const shift of overlapShifts(box, all)) {
      for (const i of index.search(box[0] + shift, box[1], box[2] + shift, box[3])) found.push(items[i] as T);
    }
    return found;
  };
}
