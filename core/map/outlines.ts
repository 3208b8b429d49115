// Shapes as path data. Outer rings run clockwise and holes against it, so that one path fills the union of many.

import { ALL_ROUND, type CellTable, coverageOf, outlineLength } from '../cells/cell-table.ts';
import { boundsOf, boundsOverlap } from '../geo/bounds.ts';
import { unwrap } from '../geo/plane.ts';
import type { Point, Ring, Shape } from '../geo/shape.ts';
import { destination, RADIANS, reachesPole } from '../geo/sphere.ts';
import type { Frame } from './frame.ts';
import { px } from './look.ts';

const AREA_BYTES = 60_000;
const CIRCLE_POINTS = 72;

/** Leaves out each point that is within `tolerance` pixels of the one before, and a ring that is left with none. */
function ringPath(ring: Ring, isHole: boolean, frame: Frame, tolerance: number): string {
  const flat = unwrap(ring);
  const middle = flat.reduce((sum, { lon }) => sum + lon, 0) / flat.length;
  const shift = frame.near(middle) - middle;
  const kept: [number, number][] = [];
  let turn = 0;
  for (const { lat, lon } of flat) {
    const [x, y] = [frame.x(lon + shift), frame.y(lat)];
    const last = kept.at(-1);
    if (last && Math.hypot(x - last[0], y - last[1]) < tolerance) continue;
    if (last) turn += (last[0] - x) * (last[1] + y);
    kept.push([x, y]);
  }
  if (kept.length < 3) return '';
  if (turn < 0 !== isHole) kept.reverse();
  return `M${kept.map(([x, y]) => `${px(x)} ${px(y)}`).join(' ')}z`;
}

function shapePath(shape: Shape, frame: Frame, tolerance: number): string {
  if (shape.kind === 'polygon') {
    return [shape.outer, ...shape.holes].map((ring, i) => ringPath(ring, i > 0, frame, tolerance)).join('');
  }
  // No ring of latitudes and longitudes goes round a pole.
  if (reachesPole(shape)) return '';
  // A point, too, must be seen.
  const radius = Math.max(shape.radiusMetres, 3 * frame.metresPerPixel);
  const pointAt = (_: unknown, i: number): Point => destination(shape.centre, (360 * i) / CIRCLE_POINTS, radius);
  return ringPath(Array.from({ length: CIRCLE_POINTS + 1 }, pointAt), false, frame, tolerance);
}

/** As finely as its share of the map's size allows. */
export function areaPath(area: readonly Shape[], frame: Frame): string {
  const inView = area.filter((shape) => boundsOverlap(boundsOf(shape), frame.bounds));
  for (let tolerance = 1; ; tolerance *= 2) {
    const path = [...new Set(inView.map((shape) => shapePath(shape, frame, tolerance)))].join('');
    if (path.length <= AREA_BYTES) return path;
  }
}

/** The ground that one cell covers. */
export function cellPath(tile: CellTable, index: number, frame: Frame): string {
  if (outlineLength(tile, index) > 0) {
    return coverageOf(tile, index)
      .map((shape) => shapePath(shape, frame, 1))
      .join('');
  }
  const lat = tile.lat[index] as number;
  const [x, y] = [frame.x(frame.near(tile.lon[index] as number)), frame.y(lat)];
  const tall = (tile.radius[index] as number) / frame.metresPerPixel;
  const wide = tall * frame.stretch(lat);
  const rim = (bearing: number): string =>
    `${px(x + wide * Math.sin(bearing * RADIANS))} ${px(y - tall * Math.cos(bearing * RADIANS))}`;
  const arcTo = (bearing: number): string => `A${px(wide)} ${px(tall)} 0 0 1 ${rim(bearing)}`;
  const [azimuth, half] = [tile.azimuth[index] as number, (tile.beamwidth[index] as number) / 2];
  if (2 * half >= ALL_ROUND) return `M${rim(0)}${arcTo(180)}${arcTo(0)}z`;
  return `M${px(x)} ${px(y)}L${rim(azimuth - half)}${arcTo(azimuth)}${arcTo(azimuth + half)}z`;
}
