// How far past an area the cells that were chosen for it reach, by the cell list's coverage.
import { boundsOf, boundsOfEdge, searchable } from '../geo/bounds.ts';
import { type Edge, edgesOf } from '../geo/plane.ts';
import { regionOf } from '../geo/region.ts';
import type { Point, Shape } from '../geo/shape.ts';
import { METRES_PER_DEGREE, metresBetween, RADIANS, wrapLongitude } from '../geo/sphere.ts';
import { type CellSet, lowerBound } from './cell-set.ts';
import { type CellTable, coverageOf, outlineLength, reachOf } from './cell-table.ts';
import { asPolygon } from './footprint.ts';

const FIRST_LOOK_METRES = 500;

/** On the plane that touches the Earth at the point. */
function metresToEdge({ lat, lon }: Point, [from, to]: Edge): number {
  const narrowing = Math.cos(lat * RADIANS);
  const [x, y] = [wrapLongitude(from.lon - lon) * narrowing, from.lat - lat];
  const [dx, dy] = [(to.lon - from.lon) * narrowing, to.lat - from.lat];
  const share = Math.max(0, Math.min(1, -(x * dx + y * dy) / (dx * dx + dy * dy || 1)));
  return METRES_PER_DEGREE * Math.hypot(x + share * dx, y + share * dy);
}

/** Gives 0 for a point inside. There must be a shape. */
function distanceFrom(shapes: readonly Shape[]): (point: Point) => number {
  const regionsNear = searchable(shapes.map((shape) => regionOf(shape)));
  const rimsNear = searchable(
    shapes.flatMap((shape) =>
      shape.kind === 'circle'
        ? {
            bounds: boundsOf(shape),
            metresTo: (point: Point) => metresBetween(point, shape.centre) - shape.radiusMetres,
          }
        : edgesOf(shape).map((edge) => ({
            bounds: boundsOfEdge(edge),
            metresTo: (point: Point) => metresToEdge(point, edge),
          })),
    ),
  );
  return (point) => {
    if (regionsNear([point.lon, point.lat, point.lon, point.lat]).some((region) => region.contains(point))) return 0;
    for (let radiusMetres = FIRST_LOOK_METRES; ; radiusMetres *= 2) {
      const rims = rimsNear(boundsOf({ kind: 'circle', centre: point, radiusMetres }));
      const nearest = rims.reduce((least, { metresTo }) => Math.min(least, metresTo(point)), Infinity);
      if (nearest <= radiusMetres) return nearest;
    }
  };
}

/** In metres, measured at the corners of each cell's outline. */
export function spillOf(tiles: readonly CellTable[], cells: CellSet, area: readonly Shape[]): number {
  const metresTo = distanceFrom(area);
  const regionsNear = searchable(area.map((shape) => regionOf(shape)));
  let farthest = 0;
  for (const tile of tiles) {
    for (let i = 0; i < tile.cells.length; i++) {
      if (cells[lowerBound(cells, tile.cells[i] as bigint)] !== tile.cells[i]) continue;
      if (outlineLength(tile, i) === 0) {
        // Most cells are ruled out by their circle, which is far quicker than to draw their sector.
        const reach = reachOf(tile, i);
        if (metresTo(reach.centre) + reach.radiusMetres <= farthest) continue;
        const box = boundsOf(reach);
        if (regionsNear(box).some((region) => region.place(box) === 'inside')) continue;
      }
      for (const shape of coverageOf(tile, i)) {
        for (const point of asPolygon(shape).outer) farthest = Math.max(farthest, metresTo(point));
      }
    }
  }
  return farthest;
}
