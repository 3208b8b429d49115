// Which cells an area needs: those whose coverage meets it, wherever their masts stand.
import { type Bounds, boundsOf, searchable } from '../geo/bounds.ts';
import { type Effort, spend, unlimitedEffort } from '../geo/effort.ts';
import { type Region, regionOf, type SectorTest } from '../geo/region.ts';
import type { Shape } from '../geo/shape.ts';
import { ALL_ROUND, type CellTable, coverageOf, outlineLength, reachOf } from './cell-table.ts';
import { type Cluster, clustersOf } from './clusters.ts';
import { makeRoster, type Roster } from './roster.ts';
import { scratch } from './scratch.ts';

const unsorted = scratch();

type RegionFinder = (box: Bounds) => readonly Region[];

function coverageMeets(table: CellTable, index: number, regionsNear: RegionFinder): boolean {
  return coverageOf(table, index).some((shape) => {
    const bounds = boundsOf(shape);
    return regionsNear(bounds).some((region) => region.meets(shape, bounds));
  });
}

/** Drawing a sector is dear, so it comes last. What is found for a mast serves its next sectors too. */
function meetingOf(table: CellTable, group: Uint32Array, regionsNear: RegionFinder, areOutside: boolean): Uint32Array {
  const { lat, lon, radius, azimuth, beamwidth } = table;
  let mast = -1;
  let tests: SectorTest[] = [];
  return group.filter((i) => {
    if (outlineLength(table, i) > 0) return coverageMeets(table, i, regionsNear);
    if (mast < 0 || lat[i] !== lat[mast] || lon[i] !== lon[mast] || radius[i] !== radius[mast]) {
      const reach = reachOf(table, i);
      const bounds = boundsOf(reach);
      mast = i;
      tests = regionsNear(bounds).map((region) => region.around(reach, bounds, areOutside));
    }
    let isUnsure = false;
    for (const test of tests) {
      const meets = test(azimuth[i] as number, Math.min(beamwidth[i] as number, ALL_ROUND));
      if (meets) return true;
      isUnsure ||= meets === undefined;
    }
    return isUnsure && coverageMeets(table, i, regionsNear);
  });
}

/**
 * Takes or leaves a whole cluster where it can. So only the cells along the border are tested.
 * `wereOutside`: the points of the cluster that it is a part of lie in no region.
 */
function choose(
  table: CellTable,
  cluster: Cluster,
  regionsNear: RegionFinder,
  chosen: Uint32Array[],
  wereOutside = false,
): void {
  const { cells, points, reach } = cluster;
  const near = regionsNear(reach);
  let areOutside = true;
  for (const region of wereOutside ? [] : near) {
    const place = region.place(points);
    areOutside &&= place === 'outside';
    if (place !== 'inside') continue;
    chosen.push(cells);
    return;
  }
  if (areOutside && near.every((region) => region.place(reach) === 'outside')) return;
  const halves = cluster.halves();
  if (halves.length === 0) chosen.push(meetingOf(table, cells, regionsNear, areOutside));
  for (const half of halves) choose(table, half, regionsNear, chosen, areOutside);
}

/** Every cell of the tiles whose coverage has a point in common with any of the shapes. */
export function selectCells(
  tiles: readonly CellTable[],
  shapes: readonly Shape[],
  effort: Effort = unlimitedEffort(),
): Roster {
  const regions = shapes.map((shape) => regionOf(shape, effort));
  const search = regions.length === 1 ? () => regions : searchable(regions);
  const regionsNear: RegionFinder = (box) => {
    const near = search(box);
    spend(effort, near.length);
    return near;
  };
  let room = 0;
  const chosen = tiles.map((tile) => {
    const groups: Uint32Array[] = [];
    for (const cluster of clustersOf(tile)) choose(tile, cluster, regionsNear, groups);
    for (const { length } of groups) room += length;
    return groups;
  });
  const memory = unsorted(16 * room);
  const all = { cells: new BigInt64Array(memory, 0, room), tais: new Float64Array(memory, 8 * room, room) };
  let size = 0;
  for (const [i, tile] of tiles.entries()) for (const group of chosen[i] ?? []) size = append(tile, group, all, size);
  return makeRoster(all.cells, all.tais);
}

function append(
  tile: CellTable,
  group: Uint32Array,
  to: Omit<Roster, 'cells'> & { cells: BigInt64Array },
  at: number,
): number {
  if (group.length === tile.cells.length) {
    to.cells.set(tile.cells, at);
    to.tais.set(tile.tais, at);
  } else {
    for (let n = 0; n < group.length; n++) {
      to.cells[at + n] = tile.cells[group[n] as number] as bigint;
      to.tais[at + n] = tile.tais[group[n] as number] as number;
    }
  }
  return at + group.length;
}
