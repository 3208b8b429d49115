import { boundsOf, searchable } from './bounds.ts';
import { outlineOf, sharedSquareMetres } from './overlap.ts';
import { remainder } from './remainder.ts';
import type { Polygon, Shape } from './shape.ts';

/** The shapes less the holes, which may overlap each other or an edge. A shape that is an island in a hole stays. */
export function cutHoles(shapes: readonly Shape[], holes: readonly Polygon[]): Shape[] {
  const [holesNear, shapesNear] = [near(holes), near(shapes)];
  const isIsland = (shape: Shape, hole: Polygon): boolean =>
    liesIn(shape, hole) && shapesNear(hole).some((mainland) => !liesIn(mainland, hole));
  return shapes.flatMap((shape): Shape[] => {
    const cuts = holesNear(shape).filter((hole) => !isIsland(shape, hole));
    return cuts.length > 0 ? remainder([[shape]], cuts) : [shape];
  });
}

function near<T extends Shape>(shapes: readonly T[]): (other: Shape) => T[] {
  const search = searchable(shapes.map((shape) => ({ shape, bounds: boundsOf(shape) })));
  return (other) => search(boundsOf(other)).map(({ shape }) => shape);
}

function liesIn(shape: Shape, hole: Polygon): boolean {
  if (shape.kind === 'circle') return remainder([[shape]], [hole]).length === 0;
  const outline = outlineOf(shape);
  return sharedSquareMetres(outline, outlineOf(hole)) > 0.98 * sharedSquareMetres(outline, outline);
}
