// From degrees to pixels. North is up, and distances are true at the latitude of the middle.

import { coverageOf, outlineLength } from '../cells/cell-table.ts';
import { type Bounds, boundsOf, joinBounds } from '../geo/bounds.ts';
import type { Shape } from '../geo/shape.ts';
import { METRES_PER_DEGREE, RADIANS } from '../geo/sphere.ts';
import type { Placed } from './placed.ts';

export const WIDTH = 720;
export const HEIGHT = 450;

const MARGIN = 28;
const NARROWEST_METRES = 1000;

/** An area that is more times as wide as its cells than this is cut off, or they would shrink to a speck. */
const WIDEST_AREA = 3;

export interface Frame {
  /** What is in view. Over the 180th meridian, `west` or `east` lies beyond it. */
  readonly bounds: Bounds;
  readonly metresPerPixel: number;
  /** Takes a longitude as it is. `near` first brings one to the turn of the Earth that is in view. */
  x(lon: number): number;
  y(lat: number): number;
  near(lon: number): number;
  /** How many times wider than tall a circle is drawn at a latitude. */
  stretch(lat: number): number;
}

const squeeze = (lat: number): number => Math.max(0.02, Math.cos(lat * RADIANS));
const nearTo = (middle: number, lon: number): number => lon + 360 * Math.round((middle - lon) / 360);

/** The meridian opposite the widest stretch that has no cell, which is where the Earth is best cut open. */
function middleMeridian(placed: Placed): number {
  const taken = new Uint8Array(360);
  placed.each((tile, i) => {
    taken[Math.floor((tile.lon[i] as number) + 360) % 360] = 1;
  });
  let [widest, middle] = [0, 0];
  for (let degree = 0, gap = 0; degree < 720; degree++) {
    gap = taken[degree % 360] ? 0 : gap + 1;
    if (gap > widest) [widest, middle] = [gap, degree + 1 - gap / 2 + 180];
  }
  return nearTo(0, middle);
}

function turned([west, south, east, north]: Bounds, middle: number): Bounds {
  const shift = nearTo(middle, (west + east) / 2) - (west + east) / 2;
  return [west + shift, south, east + shift, north];
}

function boundsOfCells(placed: Placed, middle: number): Bounds {
  let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
  const outlines: Bounds[] = [];
  placed.each((tile, i) => {
    const lat = tile.lat[i] as number;
    const lon = nearTo(middle, tile.lon[i] as number);
    const hasOutline = outlineLength(tile, i) > 0;
    const tall = hasOutline ? 0 : (tile.radius[i] as number) / METRES_PER_DEGREE;
    const wide = tall / squeeze(lat);
    west = Math.min(west, lon - wide);
    east = Math.max(east, lon + wide);
    south = Math.min(south, lat - tall);
    north = Math.max(north, lat + tall);
    if (hasOutline) for (const shape of coverageOf(tile, i)) outlines.push(turned(boundsOf(shape), middle));
  });
  return outlines.reduce(joinBounds, [west, south, east, north]);
}

function scaleFor([west, south, east, north]: Bounds): number {
  const wide = ((east - west) * squeeze((south + north) / 2)) / (WIDTH - 2 * MARGIN);
  const tall = (north - south) / (HEIGHT - 2 * MARGIN);
  return Math.max(METRES_PER_DEGREE * Math.max(wide, tall), NARROWEST_METRES / WIDTH);
}

function boundsToShow(placed: Placed, area: readonly Shape[]): Bounds {
  const boxes = area.map(boundsOf);
  const middle = placed.count > 0 ? middleMeridian(placed) : (boxes[0]?.[0] ?? 0);
  const cells = placed.count > 0 ? boundsOfCells(placed, middle) : undefined;
  const all = boxes.map((box) => turned(box, middle)).reduce(joinBounds, cells ?? boxes[0] ?? [0, 0, 0, 0]);
  return cells && scaleFor(all) > WIDEST_AREA * scaleFor(cells) ? cells : all;
}

export function frameOf(placed: Placed, area: readonly Shape[]): Frame {
  const shown = boundsToShow(placed, area);
  const middle = { lon: (shown[0] + shown[2]) / 2, lat: (shown[1] + shown[3]) / 2 };
  const metresPerPixel = scaleFor(shown);
  const down = METRES_PER_DEGREE / metresPerPixel;
  const across = down * squeeze(middle.lat);
  const [wide, tall] = [WIDTH / 2 / across, HEIGHT / 2 / down];
  return {
    bounds: [middle.lon - wide, middle.lat - tall, middle.lon + wide, middle.lat + tall],
    metresPerPixel,
    x: (lon) => WIDTH / 2 + (lon - middle.lon) * across,
    y: (lat) => HEIGHT / 2 - (lat - middle.lat) * down,
    near: (lon) => nearTo(middle.lon, lon),
    stretch: (lat) => squeeze(middle.lat) / squeeze(lat),
  };
}
