// Which cells an area needs: those whose coverage meets it, wherever their masts stand.
import { type Bounds, boundsOf, joinBounds, searchable } from '../geo/bounds.ts';
import { type Effort, spend, unlimitedEffort } from '../geo/effort.ts';
import { type Region, regionOf } from '../geo/region.ts';
import type { Shape } from '../geo/shape.ts';
import { ALL_ROUND, type CellTable, coverageOf, outlineExtents, outlineLength, reachOf } from './cell-table.ts';
import { makeRoster, type Roster } from './roster.ts';

type RegionFinder = (box: Bounds) => Region[];

/** So few cells are tested one by one. */
const FEW = 12;

function coverageMeets(table: CellTable, index: number, regionsNear: RegionFinder): boolean {
  return coverageOf(table, index).some((shape) => {
    const bounds = boundsOf(shape);
    return regionsNear(bounds).some((region) => region.meets(shape, bounds));
  });
}

function reachMeets(table: CellTable, index: number, regionsNear: RegionFinder): boolean {
  const reach = reachOf(table, index);
  const bounds = boundsOf(reach);
  const near = regionsNear(bounds);
  if (near.some((region) => region.contains(reach.centre))) return true;
  if (!near.some((region) => region.meets(reach, bounds))) return false;
  // Drawing a sector is dear, and only those on the border get this far.
  return (table.beamwidth[index] as number) >= ALL_ROUND || coverageMeets(table, index, regionsNear);
}

/** What is known of some cells without drawing them. */
interface Sketch {
  /** Of a point that each cell serves. */
  readonly lat: Float64Array;
  readonly lon: Float64Array;
  /** A box round all that a group serves. `points` is the one round those points. */
  reach(group: Uint32Array, points: Bounds): Bounds;
  meets(index: number): boolean;
}

function least(column: Float64Array, group: Uint32Array): number {
  let found = Infinity;
  for (let n = 0; n < group.length; n++) found = Math.min(found, column[group[n] as number] as number);
  return found;
}

function most(column: Float64Array | Float32Array, group: Uint32Array): number {
  let found = -Infinity;
  for (let n = 0; n < group.length; n++) found = Math.max(found, column[group[n] as number] as number);
  return found;
}

/** For circles and sectors. */
function byMasts(table: CellTable, regionsNear: RegionFinder): Sketch {
  return {
    lat: table.lat,
    lon: table.lon,
    reach(group, [west, south, east, north]) {
      const radiusMetres = most(table.radius, group);
      const around = (lat: number, lon: number): Bounds =>
        boundsOf({ kind: 'circle', centre: { lat, lon }, radiusMetres });
      return [around(south, west), around(south, east), around(north, west), around(north, east)].reduce(joinBounds);
    },
    meets: (index) => reachMeets(table, index, regionsNear),
  };
}

/** For coverage polygons, which need not hold their masts. */
function byOutlines(table: CellTable, regionsNear: RegionFinder): Sketch {
  const { lat, lon, west, south, east, north } = outlineExtents(table);
  return {
    lat,
    lon,
    reach: (group) => [least(west, group), least(south, group), most(east, group), most(north, group)],
    meets: (index) => coverageMeets(table, index, regionsNear),
  };
}

/** Moves the indices that pass a test to the front, and gives those and the rest. */
function partition(group: Uint32Array, test: (index: number) => boolean): [Uint32Array, Uint32Array] {
  let size = 0;
  for (let n = 0; n < group.length; n++) {
    const index = group[n] as number;
    if (!test(index)) continue;
    group[n] = group[size] as number;
    group[size++] = index;
  }
  return [group.subarray(0, size), group.subarray(size)];
}

/** Takes or leaves a whole group where it can, and else halves it. So only the cells along the border are tested. */
function chooseAmong(sketch: Sketch, group: Uint32Array, regionsNear: RegionFinder): Uint32Array[] {
  const { lat, lon } = sketch;
  const oneByOne = (): Uint32Array[] => [group.filter(sketch.meets)];
  if (group.length <= FEW) return oneByOne();
  const points: Bounds = [least(lon, group), least(lat, group), most(lon, group), most(lat, group)];
  const reach = sketch.reach(group, points);
  const near = regionsNear(reach);
  if (near.some((region) => region.place(points) === 'inside')) return [group];
  if (near.every((region) => region.place(reach) === 'outside')) return [];

  const [west, south, east, north] = points;
  const [axis, middle] = east - west > north - south ? [lon, (west + east) / 2] : [lat, (south + north) / 2];
  const halves = partition(group, (i) => (axis[i] as number) < middle);
  // Points in one place cannot be parted.
  if (halves.some((half) => half.length === 0)) return oneByOne();
  return halves.flatMap((half) => chooseAmong(sketch, half, regionsNear));
}

function chooseIn(table: CellTable, regionsNear: RegionFinder): Uint32Array[] {
  const all = new Uint32Array(table.cells.length);
  for (let i = 0; i < all.length; i++) all[i] = i;
  const masts = byMasts(table, regionsNear);
  if (table.outlines.length === 0) return chooseAmong(masts, all, regionsNear);
  const [outlined, round] = partition(all, (i) => outlineLength(table, i) > 0);
  return [
    ...chooseAmong(byOutlines(table, regionsNear), outlined, regionsNear),
    ...chooseAmong(masts, round, regionsNear),
  ];
}

/** Every cell of the tiles whose coverage has a point in common with any of the shapes. */
export function selectCells(
  tiles: readonly CellTable[],
  shapes: readonly Shape[],
  effort: Effort = unlimitedEffort(),
): Roster {
  const search = searchable(shapes.map((shape) => regionOf(shape, effort)));
  const regionsNear: RegionFinder = (box) => {
    const near = search(box);
    spend(effort, near.length);
    return near;
  };
  const room = tiles.reduce((sum, tile) => sum + tile.cells.length, 0);
  const cells = new BigInt64Array(room);
  const tais = new Float64Array(room);
  let size = 0;
  for (const tile of tiles) {
    for (const group of chooseIn(tile, regionsNear)) {
      for (let n = 0; n < group.length; n++) {
        cells[size] = tile.cells[group[n] as number] as bigint;
        tais[size++] = tile.tais[group[n] as number] as number;
      }
    }
  }
  return makeRoster(cells.subarray(0, size), tais);
}
