// A cell table cut into geographic tiles that each fit one stored item, so that an alert reads only those it touches.
import { type Bounds, boundsOf, joinBounds, searchable } from '../geo/bounds.ts';
import type { Shape } from '../geo/shape.ts';
import { METRES_PER_DEGREE, RADIANS } from '../geo/sphere.ts';
import { blankTable, type CellTable, coverageOf, outlineLength, pickCells, reachOf } from './cell-table.ts';

export interface Tile {
  /** Takes in all that the cells cover. */
  readonly bounds: Bounds;
  readonly cells: CellTable;
}

export const MAX_TILE_CELLS = 2000;

/** Leaves room in DynamoDB's 400 KB an item. */
export const MAX_TILE_BYTES = 256 * 1024;

/** The most points in one cell's coverage polygons: even as triangles, they fit a tile. */
export const MAX_COVERAGE_POINTS = 10_000;

/** One rural mast in a city's tile would stretch it over all its neighbours, so cells that reach further go apart. */
const WIDE_METRES = 2000;

const FORMAT_VERSION = 1;

/** The version, three spare bytes, the number of cells and the length of `outlines`. */
const HEADER_BYTES = 12;

/** As they follow the header, little-endian: four of 8 bytes a cell, three of 4, then the coverage polygons. */
const COLUMNS = ['cells', 'tais', 'lat', 'lon', 'radius', 'azimuth', 'beamwidth', 'outlineStarts', 'outlines'] as const;

function tileBytes(cells: number, outlineNumbers: number): number {
  return HEADER_BYTES + cells * (4 * 8 + 3 * 4) + (cells + 1) * 4 + outlineNumbers * 8;
}

export function boundsOfCells(table: CellTable): Bounds {
  let bounds: Bounds = [Infinity, Infinity, -Infinity, -Infinity];
  for (let i = 0; i < table.cells.length; i++) {
    const shapes = outlineLength(table, i) > 0 ? coverageOf(table, i) : [reachOf(table, i)];
    for (const shape of shapes) bounds = joinBounds(bounds, boundsOf(shape));
  }
  return bounds;
}

function isWide(table: CellTable, index: number): boolean {
  if (outlineLength(table, index) === 0) return (table.radius[index] as number) > WIDE_METRES;
  const [, south, , north] = coverageOf(table, index).map(boundsOf).reduce(joinBounds);
  return (north - south) * METRES_PER_DEGREE > 2 * WIDE_METRES;
}

/** The coordinate along which the masts are spread the farthest. */
function longerAxis(table: CellTable, indices: Uint32Array): Float64Array {
  const range = (column: Float64Array): [number, number] => [
    indices.reduce((least, i) => Math.min(least, column[i] as number), Infinity),
    indices.reduce((most, i) => Math.max(most, column[i] as number), -Infinity),
  ];
  const [[south, north], [west, east]] = [range(table.lat), range(table.lon)];
  return (east - west) * Math.cos(((south + north) / 2) * RADIANS) > north - south ? table.lon : table.lat;
}

/** Cuts across the longer side until each part is small enough, so a town gets small tiles and a desert large ones. */
export function cutIntoTiles(table: CellTable): Tile[] {
  const cut = (indices: Uint32Array): Tile[] => {
    const outlineNumbers = indices.reduce((sum, i) => sum + outlineLength(table, i), 0);
    const fill = Math.max(indices.length / MAX_TILE_CELLS, tileBytes(indices.length, outlineNumbers) / MAX_TILE_BYTES);
    const parts = Math.min(Math.ceil(fill), indices.length);
    if (parts === 0) return [];
    if (parts === 1) {
      const cells = pickCells(table, indices.sort());
      return [{ bounds: boundsOfCells(cells), cells }];
    }
    const axis = longerAxis(table, indices);
    indices.sort((a, b) => (axis[a] as number) - (axis[b] as number));
    const middle = Math.round((indices.length * Math.floor(parts / 2)) / parts);
    return [...cut(indices.subarray(0, middle)), ...cut(indices.subarray(middle))];
  };
  const all = new Uint32Array(table.cells.length).map((_, i) => i);
  if (all.length <= MAX_TILE_CELLS) return cut(all);
  return [false, true].flatMap((wide) => cut(all.filter((i) => isWide(table, i) === wide)));
}

/** The positions in `bounds` of the tiles that may hold a cell for the shapes, ascending. */
export function tilesTouched(bounds: readonly Bounds[], shapes: readonly Shape[]): number[] {
  const shapesNear = searchable(shapes.map((shape) => ({ bounds: boundsOf(shape) })));
  return bounds.flatMap((tile, i) => (shapesNear(tile).length > 0 ? [i] : []));
}

/** A column's own memory. Typed arrays have the processor's byte order, and tiles are little-endian. */
function bytesOf(column: ArrayBufferView): Uint8Array {
  if (new Uint8Array(Uint16Array.of(1).buffer)[0] !== 1) throw new Error('Tiles need a little-endian processor');
  return new Uint8Array(column.buffer, column.byteOffset, column.byteLength);
}

export function encodeTile(table: CellTable): Uint8Array {
  const bytes = new Uint8Array(tileBytes(table.cells.length, table.outlines.length));
  const header = new DataView(bytes.buffer);
  header.setUint8(0, FORMAT_VERSION);
  header.setUint32(4, table.cells.length, true);
  header.setUint32(8, table.outlines.length, true);
  let at = HEADER_BYTES;
  for (const column of COLUMNS) {
    bytes.set(bytesOf(table[column]), at);
    at += table[column].byteLength;
  }
  return bytes;
}

/** Throws for bytes that `encodeTile` did not write. */
export function decodeTile(bytes: Uint8Array): CellTable {
  const damaged = (): Error => new Error(`A tile of ${bytes.length} bytes is damaged; import the network again`);
  if (bytes.length < HEADER_BYTES) throw damaged();
  if (bytes[0] !== FORMAT_VERSION) {
    throw new Error(
      `A tile has format ${bytes[0]}, and this release reads ${FORMAT_VERSION}; import the network again`,
    );
  }
  const header = new DataView(bytes.buffer, bytes.byteOffset, HEADER_BYTES);
  const [size, outlineNumbers] = [header.getUint32(4, true), header.getUint32(8, true)];
  if (bytes.length !== tileBytes(size, outlineNumbers)) throw damaged();
  const table = blankTable(size, outlineNumbers);
  let at = HEADER_BYTES;
  for (const column of COLUMNS) {
    bytesOf(table[column]).set(bytes.subarray(at, at + table[column].byteLength));
    at += table[column].byteLength;
  }
  return table;
}
