// The ground that some cells cover, as shapes that are few enough to send.

import { type Bounds, boundsOf, joinBounds } from '../geo/bounds.ts';
import type { Polygon, Shape } from '../geo/shape.ts';
import { destination, wrapLongitude } from '../geo/sphere.ts';
import { type CellSet, lowerBound } from './cell-set.ts';
import { type CellTable, coverageOf, outlineLength, reachOf } from './cell-table.ts';

export interface Footprint {
  readonly shapes: readonly Shape[];
  /** Each shape is a box around neighbouring cells, and no longer one cell's coverage. */
  readonly simplified: boolean;
  readonly bounds?: Bounds;
}

const CIRCLE_POINTS = 24;

/** About what a reply has room for, for each shape that it may hold. */
const POINTS_A_SHAPE = 40;

/** Beyond so many cells, a sector counts as the circle that it is cut from, which is far quicker to put a box around. */
const MAX_SECTORS = 10_000;

export function footprintOf(tiles: readonly CellTable[], cells: CellSet, maxShapes: number): Footprint {
  const isRough = cells.length > Math.max(MAX_SECTORS, maxShapes);
  const boxes = new Boxes(cells.length);
  const shapes: Shape[] = [];
  let points = 0;
  for (const tile of tiles) {
    for (let i = 0; i < tile.cells.length; i++) {
      const cell = tile.cells[i] as bigint;
      if (cells[lowerBound(cells, cell)] !== cell) continue;
      for (const shape of isRough && outlineLength(tile, i) === 0 ? [reachOf(tile, i)] : coverageOf(tile, i)) {
        boxes.add(boundsOf(shape));
        points += pointsOf(shape);
        if (shapes.length < maxShapes) shapes.push(shape);
      }
    }
  }
  const { count, bounds } = boxes;
  if (!bounds) return { shapes, simplified: false };
  if (!isRough && count <= maxShapes && points <= maxShapes * POINTS_A_SHAPE)
    return { shapes, simplified: false, bounds };
  return { shapes: mergeOnGrid(boxes, bounds, maxShapes).map(boxShape), simplified: true, bounds };
}

function pointsOf(shape: Shape): number {
  return shape.kind === 'circle'
    ? CIRCLE_POINTS
    : shape.holes.reduce((sum, hole) => sum + hole.length, shape.outer.length);
}

/** Four numbers each, so that a million boxes are not a million objects. */
class Boxes {
  #numbers: Float64Array;
  count = 0;
  /** Around them all. */
  bounds?: Bounds;

  constructor(expected: number) {
    this.#numbers = new Float64Array(4 * (expected + 1));
  }

  add(box: Bounds): void {
    if (4 * this.count === this.#numbers.length) {
      const larger = new Float64Array(2 * this.#numbers.length);
      larger.set(this.#numbers);
      this.#numbers = larger;
    }
    for (let side = 0; side < 4; side++) this.#numbers[4 * this.count + side] = box[side] as number;
    this.count++;
    this.bounds = this.bounds ? joinBounds(this.bounds, box) : box;
  }

  at(index: number): Bounds {
    const side = (offset: number): number => this.#numbers[4 * index + offset] as number;
    return [side(0), side(1), side(2), side(3)];
  }
}

function mergeOnGrid(boxes: Boxes, [west, south, east, north]: Bounds, maxShapes: number): Bounds[] {
  const side = Math.floor(Math.sqrt(maxShapes));
  const step = (value: number, from: number, to: number): number =>
    Math.min(side - 1, Math.floor(((value - from) / (to - from || 1)) * side));
  const squares = new Map<number, Bounds>();
  for (let i = 0; i < boxes.count; i++) {
    const box = boxes.at(i);
    const square = step((box[1] + box[3]) / 2, south, north) * side + step((box[0] + box[2]) / 2, west, east);
    squares.set(square, joinBounds(squares.get(square) ?? box, box));
  }
  return [...squares.values()];
}

function boxShape([west, south, east, north]: Bounds): Polygon {
  const corner = (lat: number, lon: number): { lat: number; lon: number } => ({ lat, lon: wrapLongitude(lon) });
  const outer = [
    corner(south, west),
    corner(south, east),
    corner(north, east),
    corner(north, west),
    corner(south, west),
  ];
  return { kind: 'polygon', outer, holes: [] };
}

/** GeoJSON has no circles. */
export function asPolygon(shape: Shape): Polygon {
  if (shape.kind === 'polygon') return shape;
  const outer = Array.from({ length: CIRCLE_POINTS + 1 }, (_, i) =>
    destination(shape.centre, (-360 * (i % CIRCLE_POINTS)) / CIRCLE_POINTS, shape.radiusMetres),
  );
  return { kind: 'polygon', outer, holes: [] };
}
