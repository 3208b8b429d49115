// Checks a list of points into a ring, whether it came from CAP, GeoJSON or WKT.
import { type Checked, type Problem, passed, refused } from '../problem.ts';
import { boundsOfEdge, indexBounds } from './bounds.ts';
import { type Edge, edgesCross, edgesOfRing, side, unwrap } from './plane.ts';
import type { Point, Ring } from './shape.ts';
import { wrapLongitude } from './sphere.ts';

export const BROKEN_SHAPE = 'broken-shape';

/**
 * A crossing only earns a warning, so the search for one gives up before contrived rings can make it slow.
 * It is complete for the 100 points of a geo-fence.
 */
const NEIGHBOURS_AN_EDGE = 100;

/** In square degrees: about a square centimetre, and well above the rounding of a coordinate. */
const NO_AREA = 1e-14;

export const samePoint = (a: Point, b: Point): boolean => a.lat === b.lat && a.lon === b.lon;

/** What is wrong with a point that is not on Earth. `order` is how its format writes one. */
export function rangeFault({ lat, lon }: Point, order: string): string | undefined {
  if (!(Math.abs(lat) <= 90)) {
    const hint = Math.abs(lat) <= 180 && Math.abs(lon) <= 90 ? 'the two look swapped, so write' : 'write degrees as';
    return `latitude ${lat} is not between -90 and 90; ${hint} ${order}`;
  }
  return Math.abs(lon) <= 180 ? undefined : `longitude ${lon} is not between -180 and 180; write degrees as ${order}`;
}

function isLine(ring: Ring): boolean {
  const first = ring[0] as Point;
  const away = ({ lat, lon }: Point): number => Math.abs(lat - first.lat) + Math.abs(lon - first.lon);
  const farthest = ring.reduce((best, point) => (away(point) > away(best) ? point : best));
  return ring.every((point) => Math.abs(side(first, farthest, point)) < NO_AREA);
}

/** An edge that is drawn twice encloses nothing, and a ring may consist of such edges. */
function isRetraced(ring: Ring): boolean {
  if (ring.length % 2 === 0) return false;
  const unpaired = new Set<string>();
  for (const edge of edgesOfRing(ring)) {
    const key = String(edge.map(({ lat, lon }) => `${lat} ${lon}`).sort());
    if (!unpaired.delete(key)) unpaired.add(key);
  }
  return unpaired.size === 0;
}

/** Takes at least one point, all in range. Closes the ring and drops doubled points, with a warning for each. */
export function makeRing(points: readonly Point[]): Checked<Ring> {
  const warnings: Problem[] = [];
  const repeats = (point: Point, i: number): boolean => i > 0 && samePoint(point, points[i - 1] as Point);
  const ring = points.filter((point, i) => !repeats(point, i));
  if (ring.length < points.length) {
    const message = `point ${points.findIndex(repeats) + 1} repeats the one before it; doubled points were dropped`;
    warnings.push({ code: 'doubled-point', message });
  }
  if (!samePoint(ring[0] as Point, ring.at(-1) as Point)) {
    ring.push(ring[0] as Point);
    warnings.push({ code: 'open-ring', message: 'the last point should repeat the first; the two were joined' });
  }
  if (ring.length < 4) {
    return refused(BROKEN_SHAPE, 'it has fewer than three different points; give three or more, then the first again');
  }
  const flat = unwrap(ring);
  if (!samePoint(flat[0] as Point, flat.at(-1) as Point)) {
    return refused(
      BROKEN_SHAPE,
      'it goes right round the Earth, as each edge takes the short way; add points to edges over 180 degrees long, or use a circle for a pole',
    );
  }
  if (isLine(flat)) return refused(BROKEN_SHAPE, 'its points lie on one line and enclose nothing; draw round the area');
  if (isRetraced(ring)) return refused(BROKEN_SHAPE, 'every edge is drawn twice; go round the area once');
  return passed(ring, warnings);
}

/** The starts of two edges that cross, if the ring has any. */
export function findSelfIntersection(ring: Ring): [Point, Point] | undefined {
  const edges = edgesOfRing(unwrap(ring));
  const index = indexBounds(edges.map(boundsOfEdge));
  const start = ([{ lat, lon }]: Edge): Point => ({ lat, lon: Number(wrapLongitude(lon).toFixed(9)) });
  let pairs = 0;
  for (const edge of edges) {
    const near = index.search(...boundsOfEdge(edge)).map((i) => edges[i] as Edge);
    const crossed = near.find((other) => edgesCross(edge, other));
    if (crossed) return [start(edge), start(crossed)];
    pairs += near.length;
    if (pairs > NEIGHBOURS_AN_EDGE * edges.length) break;
  }
  return undefined;
}
