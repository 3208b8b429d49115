// Which cells an area needs: those whose coverage meets it, wherever their masts stand.
import { type Bounds, boundsOf, joinBounds, searchable } from '../geo/bounds.ts';
import { type Effort, spend, unlimitedEffort } from '../geo/effort.ts';
import { type Region, regionOf } from '../geo/region.ts';
import type { Shape } from '../geo/shape.ts';
import { ALL_ROUND, type CellTable, coverageOf, outlineLength, reachOf } from './cell-table.ts';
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

/** The box round some cells' masts, and one round all that they can reach. */
function groundOf({ lat, lon, radius }: CellTable, group: Uint32Array): { masts: Bounds; reach: Bounds } {
  let [west, south, east, north, radiusMetres] = [Infinity, Infinity, -Infinity, -Infinity, 0];
  for (let n = 0; n < group.length; n++) {
    const i = group[n] as number;
    west = Math.min(west, lon[i] as number);
    east = Math.max(east, lon[i] as number);
    south = Math.min(south, lat[i] as number);
    north = Math.max(north, lat[i] as number);
    radiusMetres = Math.max(radiusMetres, radius[i] as number);
  }
  const around = (lat: number, lon: number): Bounds => boundsOf({ kind: 'circle', centre: { lat, lon }, radiusMetres });
  const corners = [around(south, west), around(south, east), around(north, west), around(north, east)];
  return { masts: [west, south, east, north], reach: corners.reduce(joinBounds) };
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
function chooseAmong(table: CellTable, group: Uint32Array, regionsNear: RegionFinder): Uint32Array[] {
  const oneByOne = (): Uint32Array[] => [group.filter((i) => reachMeets(table, i, regionsNear))];
  if (group.length <= FEW) return oneByOne();
  const { masts, reach } = groundOf(table, group);
  const near = regionsNear(reach);
  if (near.some((region) => region.place(masts) === 'inside')) return [group];
  if (near.every((region) => region.place(reach) === 'outside')) return [];

  const [west, south, east, north] = masts;
  const [axis, middle] =
    east - west > north - south ? [table.lon, (west + east) / 2] : [table.lat, (south + north) / 2];
  const halves = partition(group, (i) => (axis[i] as number) < middle);
  // Masts that stand in one place cannot be parted.
  if (halves.some((half) => half.length === 0)) return oneByOne();
  return halves.flatMap((half) => chooseAmong(table, half, regionsNear));
}

function chooseIn(table: CellTable, regionsNear: RegionFinder): Uint32Array[] {
  const all = new Uint32Array(table.cells.length);
  for (let i = 0; i < all.length; i++) all[i] = i;
  if (table.outlines.length === 0) return chooseAmong(table, all, regionsNear);
  const [outlined, round] = partition(all, (i) => outlineLength(table, i) > 0);
  return [outlined.filter((i) => coverageMeets(table, i, regionsNear)), ...chooseAmong(table, round, regionsNear)];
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
  const most = tiles.reduce((sum, tile) => sum + tile.cells.length, 0);
  const cells = new BigInt64Array(most);
  const tais = new Float64Array(most);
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
