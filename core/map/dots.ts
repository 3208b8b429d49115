// Masts as dots on the tiles of a web map. Neighbours share a dot, so a tile is small however many cells lie in it.
import type { CellTable } from '../cells/cell-table.ts';
import type { Bounds } from '../geo/bounds.ts';
import { RADIANS } from '../geo/sphere.ts';
import type { CellTile } from './facts.ts';

export interface MapTile {
  readonly z: number;
  readonly x: number;
  readonly y: number;
}

/** With no `count`, each stands for one cell. */
export interface Dots {
  readonly lat: ArrayLike<number>;
  readonly lon: ArrayLike<number>;
  readonly count?: ArrayLike<number>;
}

/** The whole network in few dots, which are fine enough for the tiles up to `zoom`. */
export interface Overview extends Dots {
  readonly zoom: number;
}

/** A tile has 32 by 32 squares, which are the tiles of five zooms further in. */
const SQUARE_ZOOMS = 5;
const FINEST_OVERVIEW = 10;
const OVERVIEW_DOTS = 40_000;

/** Web Mercator. What lies beyond its edge, near a pole, is drawn at the edge. */
const within = (share: number, side: number): number => Math.max(0, Math.min(side - 1, Math.floor(share * side)));
const columnOf = (lon: number, side: number): number => within(lon / 360 + 0.5, side);
const rowOf = (lat: number, side: number): number =>
  within(0.5 - Math.asinh(Math.tan(lat * RADIANS)) / (2 * Math.PI), side);

export function boundsOfTile({ z, x, y }: MapTile): Bounds {
  const side = 2 ** z;
  const lon = (column: number): number => 360 * (column / side - 0.5);
  const lat = (row: number): number => Math.atan(Math.sinh(Math.PI * (1 - (2 * row) / side))) / RADIANS;
  return [lon(x), y + 1 === side ? -90 : lat(y + 1), lon(x + 1), y === 0 ? 90 : lat(y)];
}

/** One dot for each square of that zoom, amid its cells. With `only`, for that tile's squares alone. */
function merged(sources: readonly Dots[], zoom: number, only?: MapTile): Record<keyof Dots, number[]> {
  const side = 2 ** (zoom + SQUARE_ZOOMS);
  const squares = new Map<number, Record<keyof Dots, number>>();
  for (const source of sources) {
    for (let i = 0; i < source.lat.length; i++) {
      const [lat, lon, count] = [source.lat[i] as number, source.lon[i] as number, source.count?.[i] ?? 1];
      const [column, row] = [columnOf(lon, side), rowOf(lat, side)];
      if (only && (column >> SQUARE_ZOOMS !== only.x || row >> SQUARE_ZOOMS !== only.y)) continue;
      const sum = squares.get(row * side + column) ?? { lat: 0, lon: 0, count: 0 };
      if (sum.count === 0) squares.set(row * side + column, sum);
      sum.lat += lat * count;
      sum.lon += lon * count;
      sum.count += count;
    }
  }
  const sums = [...squares.values()];
  return {
    lat: sums.map(({ lat, count }) => lat / count),
    lon: sums.map(({ lon, count }) => lon / count),
    count: sums.map(({ count }) => count),
  };
}

export function overviewOf(tables: readonly CellTable[]): Overview {
  let zoom = FINEST_OVERVIEW;
  let dots = merged(tables, zoom);
  while (dots.count.length > OVERVIEW_DOTS) dots = merged([dots], --zoom);
  return { zoom, ...dots };
}

export function cellTile(sources: readonly Dots[], tile: MapTile): CellTile {
  const { lat, lon, count } = merged(sources, tile.z, tile);
  const features = count.map((cells, i): CellTile['features'][number] => ({
    type: 'Feature',
    geometry: { type: 'Point', coordinates: [lon[i], lat[i]].map((degrees) => Number(degrees?.toFixed(5))) },
    properties: { cells },
  }));
  return { type: 'FeatureCollection', features };
}
