// Gives a ring fewer points by only ever adding to what it encloses.
import { type Bounds, boundsOf } from './bounds.ts';
import { edgesOfRing, side } from './plane.ts';
import { findSelfIntersection } from './ring.ts';
import type { Point, Ring } from './shape.ts';
import { along, isRingWithin } from './within.ts';

/** In degrees, about a centimetre: room for the arithmetic only. */
const MARGIN = 1e-7;

/** A round changes at most this share of the corners, so that cheap steps elsewhere go before dear ones. */
const ROUND_SHARE = 1 / 8;

/** Following the bays of a longer ring would hold an alert up for seconds. */
const MAX_TRACED_POINTS = 20_000;

/** Does away with the corner `at`, and moves the next one if it has a `to`. `cost` is twice the area that it adds. */
interface Step {
  readonly at: number;
  readonly cost: number;
  readonly to?: Point;
}

const closed = (corners: readonly Point[]): Ring => [...corners, corners[0] as Point];

export function boxRing([west, south, east, north]: Bounds): Ring {
  return closed([
    { lat: south, lon: west },
    { lat: south, lon: east },
    { lat: north, lon: east },
    { lat: north, lon: west },
  ]);
}

/** The convex hull, anticlockwise, by Andrew's monotone chain. */
export function hullOf(points: readonly Point[]): Ring {
  const chain = (sorted: readonly Point[]): Point[] => {
    const kept: Point[] = [];
    for (const point of sorted) {
      while (kept.length >= 2 && side(kept.at(-2) as Point, kept.at(-1) as Point, point) <= 0) kept.pop();
      kept.push(point);
    }
    return kept.slice(0, -1);
  };
  const sorted = points.toSorted((a, b) => a.lon - b.lon || a.lat - b.lat);
  return closed([...chain(sorted), ...chain(sorted.toReversed())]);
}

/**
 * A ring of at most `maxPoints`, five or more, that holds `ring`. It keeps the larger bays where it can. Where
 * that ends in a tangle, it is drawn round the hull, and as a last resort round the box.
 */
export function simplifyOutwards(ring: Ring, maxPoints: number): Ring {
  if (ring.length <= maxPoints) return ring;
  const convex = reduce(hullOf(ring), maxPoints) ?? boxRing(boundsOf({ kind: 'polygon', outer: ring, holes: [] }));
  if (ring.length > MAX_TRACED_POINTS) return convex;
  const close = reduce(areaOf(ring) < 0 ? ring.toReversed() : ring, maxPoints);
  const isBetter = close && areaOf(close) < areaOf(convex) && !findSelfIntersection(close);
  return isBetter && isRingWithin(ring, close, MARGIN) ? close : convex;
}

/** Twice the area; negative for a clockwise ring. */
function areaOf(ring: Ring): number {
  return edgesOfRing(ring).reduce((sum, [from, to]) => sum + side(ring[0] as Point, from, to), 0);
}

/** Takes an anticlockwise ring. Nothing, if it runs out of steps. */
function reduce(ring: Ring, maxPoints: number): Ring | undefined {
  let corners = ring.slice(1);
  while (corners.length >= maxPoints) {
    const count = corners.length;
    const steps = corners.flatMap((_, at) => stepAt(corners, at) ?? []).sort((a, b) => a.cost - b.cost);
    if (steps.length === 0) return undefined;
    const next: (Point | undefined)[] = [...corners];
    const used = new Set<number>();
    for (const { at, to } of steps.slice(0, Math.ceil((count + 1 - maxPoints) * ROUND_SHARE))) {
      const touched = (to ? [-1, 0, 1, 2] : [-1, 0, 1]).map((offset) => (at + offset + count) % count);
      if (touched.some((i) => used.has(i))) continue;
      for (const i of touched) used.add(i);
      next[at] = undefined;
      if (to) next[(at + 1) % count] = to;
    }
    corners = next.filter((corner) => corner !== undefined);
  }
  return closed(corners);
}

/** Bridges a dent; or drops the edge between two outward corners, by drawing its neighbours on until they meet. */
function stepAt(corners: readonly Point[], at: number): Step | undefined {
  const corner = (offset: number): Point => corners[(at + offset + corners.length) % corners.length] as Point;
  const [a, b, c, d] = [corner(-1), corner(0), corner(1), corner(2)];
  const turn = side(a, b, c);
  if (turn <= 0) return { at, cost: -turn };
  const [fromA, fromB] = [side(c, d, a), side(c, d, b)];
  if (fromB <= 0 || fromA <= fromB) return undefined;
  const to = along([a, b], fromA / (fromA - fromB));
  return Math.abs(to.lat) <= 90 && Math.abs(to.lon) <= 180 ? { at, to, cost: side(b, to, c) } : undefined;
}
