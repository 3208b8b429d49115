// What is left of an area when parts of it are taken away.
import { Clipper, ClipType, EndType, FillRule, JoinType, type Paths64, type PolyPath64, PolyTree64 } from 'clipper2-ts';
import { unwrap } from './plane.ts';
import type { Circle, Polygon, Ring, Shape } from './shape.ts';
import { destination } from './sphere.ts';

/** Clipper counts in whole numbers. One is about 10 cm. */
const UNITS_A_DEGREE = 1e6;

/**
 * What is taken away is grown by about 10 m. Two outlines of one border differ by their rounding, and the sliver
 * between them would keep every cell along it on air.
 */
const SLIVER = 1e-4 * UNITS_A_DEGREE;

/**
 * The land that lies in all of `areas` and outside `cuts`. With no areas that is the rest of the world, of which this
 * gives a rim around the cuts: whatever reaches out of them crosses it.
 */
export function remainder(areas: readonly (readonly Shape[])[], cuts: readonly Shape[]): Polygon[] {
  const taken = grown(pathsOf(cuts));
  const [first = grown(taken), ...others] = areas.map(pathsOf);
  const area = others.reduce((both, other) => Clipper.intersect(both, everyTurn(other), FillRule.NonZero), first);
  const tree = new PolyTree64();
  Clipper.booleanOpWithPolyTree(ClipType.Difference, area, everyTurn(taken), tree, FillRule.NonZero);
  return polygonsIn(tree);
}

function grown(paths: Paths64): Paths64 {
  return Clipper.inflatePaths(paths, SLIVER, JoinType.Miter, EndType.Polygon);
}

/** Shapes near the 180th meridian may be written on either side of it. */
function everyTurn(paths: Paths64): Paths64 {
  return [-360, 0, 360].flatMap((turn) => Clipper.translatePaths(paths, turn * UNITS_A_DEGREE, 0));
}

function pathsOf(shapes: readonly Shape[]): Paths64 {
  const each = shapes.flatMap((shape) => {
    const [outer = [], ...holes] = (shape.kind === 'circle' ? [ringOf(shape)] : [shape.outer, ...shape.holes]).map(
      (ring) =>
        unwrap(ring).map(({ lat, lon }) => ({
          x: Math.round(lon * UNITS_A_DEGREE),
          y: Math.round(lat * UNITS_A_DEGREE),
        })),
    );
    return Clipper.difference([outer], everyTurn(holes), FillRule.EvenOdd);
  });
  return Clipper.union(each, FillRule.NonZero);
}

/** A point becomes a circle of one metre, since it must not vanish. */
function ringOf({ centre, radiusMetres }: Circle): Ring {
  return Array.from({ length: 360 }, (_, bearing) => destination(centre, bearing, Math.max(1, radiusMetres)));
}

function polygonsIn(parent: PolyPath64): Polygon[] {
  const childrenOf = (node: PolyPath64): PolyPath64[] => Array.from({ length: node.count }, (_, i) => node.child(i));
  const ring = ({ polygon }: PolyPath64): Ring =>
    [...(polygon ?? []), ...(polygon ?? []).slice(0, 1)].map(({ x, y }) => ({
      lat: y / UNITS_A_DEGREE,
      lon: x / UNITS_A_DEGREE,
    }));
  return childrenOf(parent).flatMap((outer): Polygon[] => {
    const holes = childrenOf(outer);
    return [{ kind: 'polygon', outer: ring(outer), holes: holes.map(ring) }, ...holes.flatMap(polygonsIn)];
  });
}
