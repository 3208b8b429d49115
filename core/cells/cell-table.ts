// The cells of a network as columns, so that a million of them are a few arrays and not a million objects.
import type { Circle, Point, Polygon, Shape } from '../geo/shape.ts';
import { reachesPole, sectorOf } from '../geo/sphere.ts';
import type { CellSet } from './cell-set.ts';
import type { CellId, Tai } from './ids.ts';
import type { Roster } from './roster.ts';

/** Entry `i` of each column belongs to `cells[i]`. */
export interface CellTable extends Roster {
  readonly lat: Float64Array;
  readonly lon: Float64Array;
  /** In metres. */
  readonly radius: Float32Array;
  /** In degrees clockwise from north. */
  readonly azimuth: Float32Array;
  /** In degrees; 360 for a cell that serves all round. */
  readonly beamwidth: Float32Array;
  /** Cell `i` has the `outlines` from `outlineStarts[i]` up to `outlineStarts[i + 1]`: for most cells, none. */
  readonly outlineStarts: Uint32Array;
  /** Coverage polygons, ring by ring: the number of points, negative for a hole, then each latitude and longitude. */
  readonly outlines: Float64Array;
}

/** One cell on its way into a table. */
export interface CellRow extends Point {
  readonly cell: CellId;
  readonly tai: Tai;
  readonly radius: number;
  readonly azimuth?: number;
  readonly beamwidth?: number;
  /** Takes the place of the circle or sector. */
  readonly coverage?: readonly Polygon[];
}

export const ALL_ROUND = 360;

export function blankTable(size: number, outlineLength: number): CellTable {
  return {
    cells: new BigInt64Array(size) as CellSet,
    tais: new Float64Array(size),
    lat: new Float64Array(size),
    lon: new Float64Array(size),
    radius: new Float32Array(size),
    azimuth: new Float32Array(size),
    beamwidth: new Float32Array(size),
    outlineStarts: new Uint32Array(size + 1),
    outlines: new Float64Array(outlineLength),
  };
}

function packOutline(polygons: readonly Polygon[] = []): number[] {
  return polygons.flatMap(({ outer, holes }) =>
    [outer, ...holes].flatMap((ring, i) => [
      i === 0 ? ring.length : -ring.length,
      ...ring.flatMap(({ lat, lon }) => [lat, lon]),
    ]),
  );
}

function unpackOutline(outline: Float64Array): Polygon[] {
  const polygons: { kind: 'polygon'; outer: Point[]; holes: Point[][] }[] = [];
  for (let at = 0; at < outline.length; ) {
    const count = outline[at++] as number;
    const ring = Array.from({ length: Math.abs(count) }, () => ({
      lat: outline[at++] as number,
      lon: outline[at++] as number,
    }));
    if (count > 0) polygons.push({ kind: 'polygon', outer: ring, holes: [] });
    else polygons.at(-1)?.holes.push(ring);
  }
  return polygons;
}

/** From rows in any order, with no cell twice. */
export function makeCellTable(rows: readonly CellRow[]): CellTable {
  const sorted = rows.toSorted((a, b) => (a.cell < b.cell ? -1 : 1));
  const outlines = sorted.map((row) => row.coverage && packOutline(row.coverage));
  const table = blankTable(
    sorted.length,
    outlines.reduce((sum, outline) => sum + (outline?.length ?? 0), 0),
  );
  sorted.forEach((row, i) => {
    table.cells[i] = row.cell;
    table.tais[i] = row.tai;
    table.lat[i] = row.lat;
    table.lon[i] = row.lon;
    table.radius[i] = row.radius;
    table.azimuth[i] = row.azimuth ?? 0;
    table.beamwidth[i] = row.beamwidth ?? ALL_ROUND;
    appendOutline(table, i, outlines[i]);
  });
  return table;
}

function appendOutline(table: CellTable, index: number, outline?: ArrayLike<number>): void {
  const start = table.outlineStarts[index] as number;
  if (outline) table.outlines.set(outline, start);
  table.outlineStarts[index + 1] = start + (outline?.length ?? 0);
}

/** How many numbers a cell's coverage polygons take; 0 for a circle or a sector. */
export function outlineLength(table: CellTable, index: number): number {
  return (table.outlineStarts[index + 1] as number) - (table.outlineStarts[index] as number);
}

function outlineOf(table: CellTable, index: number): Float64Array | undefined {
  if (outlineLength(table, index) === 0) return undefined;
  return table.outlines.subarray(table.outlineStarts[index], table.outlineStarts[index + 1]);
}

type Extents = Record<'lat' | 'lon' | 'west' | 'south' | 'east' | 'north', Float64Array>;

/** Of each cell with coverage polygons: their first point, and a box round them, which may be too wide. */
export function outlineExtents({ cells, outlineStarts, outlines }: CellTable): Extents {
  const column = (): Float64Array => new Float64Array(cells.length);
  const extents = { lat: column(), lon: column(), west: column(), south: column(), east: column(), north: column() };
  for (let i = 0; i < cells.length; i++) {
    const [start, end] = [outlineStarts[i] as number, outlineStarts[i + 1] as number];
    let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
    for (let at = start; at < end; ) {
      for (let left = Math.abs(outlines[at++] as number); left > 0; left--, at += 2) {
        south = Math.min(south, outlines[at] as number);
        north = Math.max(north, outlines[at] as number);
        west = Math.min(west, outlines[at + 1] as number);
        east = Math.max(east, outlines[at + 1] as number);
      }
    }
    // An edge then goes the short way round, over the 180th meridian.
    const wraps = east - west >= 180;
    extents.lat[i] = outlines[start + 1] ?? 0;
    extents.lon[i] = outlines[start + 2] ?? 0;
    extents.west[i] = wraps ? -180 : west;
    extents.east[i] = wraps ? 180 : east;
    extents.south[i] = south;
    extents.north[i] = north;
  }
  return extents;
}

/** The table of the cells at some indices, which must ascend. */
export function pickCells(table: CellTable, indices: Uint32Array): CellTable {
  const picked = blankTable(
    indices.length,
    indices.reduce((sum, index) => sum + outlineLength(table, index), 0),
  );
  for (const column of ['tais', 'lat', 'lon', 'radius', 'azimuth', 'beamwidth'] as const) {
    const [from, to] = [table[column], picked[column]];
    for (let i = 0; i < indices.length; i++) to[i] = from[indices[i] as number] as number;
  }
  indices.forEach((index, i) => {
    picked.cells[i] = table.cells[index] as bigint;
    appendOutline(picked, i, outlineOf(table, index));
  });
  return picked;
}

/** The circle round a cell's mast, whatever part of it the cell serves. */
export function reachOf(table: CellTable, index: number): Circle {
  const centre = { lat: table.lat[index] as number, lon: table.lon[index] as number };
  return { kind: 'circle', centre, radiusMetres: table.radius[index] as number };
}

/** Where a cell serves: its coverage polygons, else its sector as a polygon, else its circle. */
export function coverageOf(table: CellTable, index: number): Shape[] {
  const outline = outlineOf(table, index);
  if (outline) return unpackOutline(outline);
  const reach = reachOf(table, index);
  const beamwidth = table.beamwidth[index] as number;
  // No ring of latitudes and longitudes can draw a sector that lies over a pole.
  if (beamwidth >= ALL_ROUND || reach.radiusMetres === 0 || reachesPole(reach)) return [reach];
  return [sectorOf(reach, table.azimuth[index] as number, beamwidth)];
}
