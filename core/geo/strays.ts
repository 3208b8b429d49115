// Points that lie far from the rest of their polygon. One of them alerts a wedge of the country that nobody meant to.
import { samePoint } from './ring.ts';
import type { Point } from './shape.ts';
import { metresBetween } from './sphere.ts';

const FAR_METRES = 100_000;
const TIMES_THE_REST = 20;
const MOST_STRAYS = 3;

export interface Stray {
  readonly point: Point;
  /** From the nearest other point. */
  readonly metres: number;
}

/** What some tools write for "no position", or between two rings. */
const isMarker = ({ lat, lon }: Point): boolean => lat === lon && (lat === 0 || lat === -1);

const distanceTo = (points: readonly Point[], from: Point): number =>
  points.reduce((least, point) => Math.min(least, metresBetween(from, point)), Infinity);

function farthest(points: readonly Point[], from: Point): Stray {
  return points.reduce(
    (best: Stray, point) => {
      const metres = metresBetween(from, point);
      return metres > best.metres ? { point, metres } : best;
    },
    { point: from, metres: 0 },
  );
}

/** The distance between the two points that are about the farthest apart. */
export function metresAcross(points: readonly Point[]): number {
  const [first] = points;
  return first ? farthest(points, farthest(points, first).point).metres : 0;
}

/** Both markers are real places in the Gulf of Guinea. There, they are no farther off than a polygon's other corners. */
export function withoutMarkers(points: readonly Point[]): readonly Point[] {
  const rest = points.filter((point) => !isMarker(point));
  if (rest.length === points.length || rest.length === 0) return points;
  const longestEdge = rest.reduce((most, point, i) => Math.max(most, metresBetween(point, rest[i - 1] ?? point)), 0);
  const isFar = (at: number): boolean => distanceTo(rest, { lat: at, lon: at }) > Math.max(FAR_METRES, 2 * longestEdge);
  const far = [0, -1].filter(isFar);
  return points.filter((point) => !(isMarker(point) && far.includes(point.lat)));
}

/** A lone point over 100 km from every other, and 20 times as far as the rest is across. Of a few such, the farthest. */
export function findStray(points: readonly Point[]): Stray | undefined {
  const median = (key: keyof Point): number => Float64Array.from(points, (p) => p[key]).sort()[points.length >> 1] ?? 0;
  const middle = { lat: median('lat'), lon: median('lon') };
  const strays: Stray[] = [];
  let rest = points;
  while (strays.length < MOST_STRAYS) {
    const { point } = farthest(rest, middle);
    rest = rest.filter((other) => !samePoint(other, point));
    const metres = distanceTo(rest, point);
    if (metres <= FAR_METRES) return undefined;
    strays.push({ point, metres });
    const across = metresAcross(rest);
    // Two points are too few to say what is meant, unless only one other stands against them.
    const isEnough = strays.length === 1 || new Set(rest.map(({ lat, lon }) => `${lat},${lon}`)).size > strays.length;
    if (across === 0 || !isEnough) return undefined;
    if (strays.every((stray) => stray.metres > TIMES_THE_REST * across)) return strays[0];
  }
  return undefined;
}
