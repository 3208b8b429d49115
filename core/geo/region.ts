// A shape made ready to be tested against a great many small ones.
import { type Bounds, boundsOf, boundsOfEdge, indexBounds, overlapShifts } from './bounds.ts';
import { type Effort, spend, unlimitedEffort } from './effort.ts';
import { glanceAt } from './glance.ts';
import { crossesRay, type Edge, edgesMeet, edgesOf, encloses, shifted, side } from './plane.ts';
import type { Circle, Point, Polygon, Shape } from './shape.ts';
import { edgeEntersCircle, METRES_PER_DEGREE, metresBetween, TOUCH_METRES } from './sphere.ts';

/** Whether the sector of a circle that has this bearing and width meets a region. Nothing, if it must be drawn to tell. */
export type SectorTest = (azimuth: number, width: number) => boolean | undefined;

export interface Region {
  readonly bounds: Bounds;
  /** Quicker than `meets`, but may go either way for a point that lies exactly on an edge. */
  contains(point: Point): boolean;
  /** Whether the two have a point in common. `bounds` are those of `shape`. */
  meets(shape: Shape, bounds: Bounds): boolean;
  /** For the sectors of one mast. `bounds` are those of `reach`. `isOutside` saves the test of the mast itself. */
  around(reach: Circle, bounds: Bounds, isOutside?: boolean): SectorTest;
  /** Where all of a box lies. `unsure`, when the outline runs through it or near it. */
  place(box: Bounds): 'inside' | 'outside' | 'unsure';
}

const [ALWAYS, NEVER, UNSURE] = [() => true, () => false, () => undefined];

const moved = ({ lat, lon }: Point, degreesEast: number): Point => ({ lat, lon: lon + degreesEast });
const boundsOfPoint = ({ lat, lon }: Point): Bounds => [lon, lat, lon, lat];
const middleOf = ([west, south, east, north]: Bounds): Point => ({ lat: (south + north) / 2, lon: (west + east) / 2 });

/** Whether the line through an edge leaves all of a box on one side. */
function passesBy([from, to]: Edge, [west, south, east, north]: Bounds, shift: number): boolean {
  const sideOf = (lat: number, lon: number): number => Math.sign(side(from, to, { lat, lon: lon + shift }));
  return Math.abs(sideOf(south, west) + sideOf(south, east) + sideOf(north, west) + sideOf(north, east)) === 4;
}

function circleRegion(circle: Circle): Region {
  const { centre, radiusMetres } = circle;
  const within = (point: Point, metres: number): boolean =>
    metresBetween(centre, point) <= radiusMetres + metres + TOUCH_METRES;
  return {
    bounds: boundsOf(circle),
    contains: (point) => within(point, 0),
    meets(shape, bounds) {
      if (shape.kind === 'circle') return within(shape.centre, shape.radiusMetres);
      const edges = edgesOf(shape);
      return (
        edges.some(([from, to]) => edgeEntersCircle(from, to, circle)) ||
        overlapShifts(boundsOfPoint(centre), bounds).some((shift) => encloses(edges, moved(centre, shift)))
      );
    },
    around: (reach) => (within(reach.centre, 0) ? ALWAYS : within(reach.centre, reach.radiusMetres) ? UNSURE : NEVER),
    place(box) {
      // No point of the box is farther than this from its middle.
      const spread = (METRES_PER_DEGREE * Math.hypot(box[2] - box[0], box[3] - box[1])) / 2 + TOUCH_METRES;
      if (within(middleOf(box), -spread)) return 'inside';
      return within(middleOf(box), spread) ? 'unsure' : 'outside';
    },
  };
}

function polygonRegion(polygon: Polygon, effort: Effort): Region {
  const own = boundsOf(polygon);
  const edges = edgesOf(polygon);
  const index = indexBounds(edges.map(boundsOfEdge));

  const edgesIn = (box: Bounds, shift: number): Edge[] => {
    const found = index.search(box[0] + shift, box[1], box[2] + shift, box[3]);
    spend(effort, found.length);
    return found.map((i) => edges[i] as Edge);
  };

  const isInside = (point: Point): boolean => {
    let [tested, crossed] = [0, 0];
    // Counted as they are found, so that no list of them is made.
    index.search(point.lon, point.lat, Infinity, point.lat, (i) => {
      tested++;
      if (crossesRay(edges[i] as Edge, point)) crossed++;
      return false;
    });
    spend(effort, tested);
    return crossed % 2 === 1;
  };

  const contains = (point: Point): boolean =>
    overlapShifts(boundsOfPoint(point), own).some((shift) => isInside(moved(point, shift)));

  const meetsCircle = (circle: Circle, near: Edge[]): boolean =>
    near.some(([from, to]) => edgeEntersCircle(from, to, circle));

  // Where no outlines meet, each ring lies wholly inside or outside the other polygon, and any point of it tells which.
  const meetsPolygon = (other: Edge[], near: Edge[]): boolean =>
    near.some((edge) => encloses(other, edge[0]) || other.some((otherEdge) => edgesMeet(edge, otherEdge)));

  return {
    bounds: own,
    contains,
    meets(shape, bounds) {
      if (contains(shape.kind === 'circle' ? shape.centre : (shape.outer[0] as Point))) return true;
      return overlapShifts(bounds, own).some((shift) => {
        const near = edgesIn(bounds, shift);
        if (near.length === 0) return false;
        return shape.kind === 'circle' ? meetsCircle(shape, near) : meetsPolygon(shifted(edgesOf(shape), shift), near);
      });
    },
    around(reach, bounds, isOutside) {
      if (!isOutside && contains(reach.centre)) return ALWAYS;
      const [shift, other] = overlapShifts(bounds, own);
      if (other !== undefined) return UNSURE;
      const near = shift === undefined ? [] : edgesIn(bounds, shift);
      if (shift === undefined || near.length === 0) return NEVER;
      return (azimuth, width) => {
        spend(effort, near.length);
        let found: false | undefined = false;
        for (const edge of near) {
          const enters = glanceAt(edge, reach, azimuth, width, shift);
          if (enters) return true;
          if (enters === undefined) found = undefined;
        }
        return found;
      };
    },
    place(box) {
      const isCut = (shift: number): boolean => edgesIn(box, shift).some((edge) => !passesBy(edge, box, shift));
      if (overlapShifts(box, own).some(isCut)) return 'unsure';
      return contains(middleOf(box)) ? 'inside' : 'outside';
    },
  };
}

export function regionOf(shape: Shape, effort: Effort = unlimitedEffort()): Region {
  return shape.kind === 'circle' ? circleRegion(shape) : polygonRegion(shape, effort);
}
