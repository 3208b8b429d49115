import { type CellSet, intersect, lowerBound, NO_CELLS, union } from './cell-set.ts';
import type { Tai } from './ids.ts';
import { ascendingOrder } from './order.ts';

/**
 * Cells, each with its tracking area. A request names both, and a Stop must name what was written even
 * when the cell list has been replaced since, so the two are stored together.
 */
export interface Roster {
  readonly cells: CellSet;
  /** `tais[i]` is the tracking area of `cells[i]`. */
  readonly tais: Float64Array;
}

export const EMPTY_ROSTER: Roster = { cells: NO_CELLS, tais: new Float64Array(0) };

/** From two lists of one length, in any order. */
export function makeRoster(cells: BigInt64Array, tais: ArrayLike<number>): Roster {
  const sorted = { cells: new BigInt64Array(cells.length), tais: new Float64Array(cells.length) };
  const size = copyInOrder(cells, tais, ascendingOrder(cells), sorted.cells, sorted.tais);
  return { cells: sorted.cells.subarray(0, size) as CellSet, tais: sorted.tais.subarray(0, size) };
}

/** Gives how many different cells there were. */
function copyInOrder(
  cells: BigInt64Array,
  tais: ArrayLike<number>,
  order: Uint32Array,
  toCells: BigInt64Array,
  toTais: Float64Array,
): number {
  let size = 0;
  for (let i = 0; i < order.length; i++) {
    const from = order[i] as number;
    const cell = cells[from] as bigint;
    if (size > 0 && toCells[size - 1] === cell) size--;
    toCells[size] = cell;
    toTais[size++] = tais[from] as number;
  }
  return size;
}

/** Copies the tracking area of each cell that both rosters hold. */
function copyTais(from: Roster, to: Roster): Roster {
  let j = to.cells.length > 0 ? lowerBound(from.cells, to.cells[0] as bigint) : 0;
  for (let i = 0; i < to.cells.length; i++) {
    const cell = to.cells[i] as bigint;
    while (j < from.cells.length && (from.cells[j] as bigint) < cell) j++;
    if (j < from.cells.length && from.cells[j] === cell) to.tais[i] = from.tais[j] as number;
  }
  return to;
}

/** The part of a roster that lies in `cells`. */
export function restrict(roster: Roster, cells: CellSet): Roster {
  const kept = intersect(roster.cells, cells);
  return kept === roster.cells ? roster : copyTais(roster, { cells: kept, tais: new Float64Array(kept.length) });
}

/** Both rosters as one. Where they differ on a cell's tracking area, `newer` is right. */
export function joinRosters(older: Roster, newer: Roster): Roster {
  if (older === newer || newer.cells.length === 0) return older;
  const cells = union(newer.cells, older.cells);
  if (cells === newer.cells) return newer;
  const joined = copyTais(newer, copyTais(older, { cells, tais: new Float64Array(cells.length) }));
  const unchanged = cells.length === older.cells.length && joined.tais.every((tai, i) => tai === older.tais[i]);
  return unchanged ? older : joined;
}

/** By halves, as one by one would copy a large roster once for each small one. */
export function joinAll(rosters: readonly Roster[]): Roster {
  if (rosters.length < 2) return rosters[0] ?? EMPTY_ROSTER;
  const half = rosters.length >> 1;
  return joinRosters(joinAll(rosters.slice(0, half)), joinAll(rosters.slice(half)));
}

/** A roster's tracking areas as small numbers, which can index an array. */
export interface TaiIndex {
  /** Each once, in the order in which the roster first has them. */
  readonly tais: readonly Tai[];
  /** For each cell, the place of its tracking area in `tais`. */
  readonly places: Uint32Array;
}

const taiIndices = new WeakMap<Roster, TaiIndex>();

export function taiIndexOf(roster: Roster): TaiIndex {
  const known = taiIndices.get(roster);
  if (known) return known;
  const placeOf = new Map<number, number>();
  const places = new Uint32Array(roster.tais.length);
  // By the low bits of a tracking area, a cell that had them lately. It spares nearly every search of the map.
  const lastWith = new Int32Array(Math.min(1024, 2 ** Math.ceil(Math.log2(places.length + 1)))).fill(-1);
  for (let i = 0; i < places.length; i++) {
    const tai = roster.tais[i] as number;
    const slot = tai & (lastWith.length - 1);
    const last = lastWith[slot] as number;
    if (last >= 0 && roster.tais[last] === tai) {
      places[i] = places[last] as number;
      continue;
    }
    if (!placeOf.has(tai)) placeOf.set(tai, placeOf.size);
    places[i] = placeOf.get(tai) as number;
    lastWith[slot] = i;
  }
  const index = { tais: [...placeOf.keys()] as Tai[], places };
  taiIndices.set(roster, index);
  return index;
}

/** Each tracking area once, ascending. */
export function trackingAreasOf(roster: Roster): Tai[] {
  return taiIndexOf(roster).tais.toSorted((a, b) => a - b);
}

/** Deals a roster out: cell `i` goes to the part of the group `groupOf[i]`, or nowhere if that is negative. */
export function deal(roster: Roster, groupOf: Uint32Array, partOfGroup: readonly number[], count: number): Roster[] {
  const sizes = new Uint32Array(count + 1);
  const partOf = Int32Array.from(partOfGroup, (part) => (part < 0 ? count : part));
  countParts(groupOf, partOf, sizes);
  const parts = Array.from(sizes, (size) => ({
    cells: new BigInt64Array(size) as CellSet,
    tais: new Float64Array(size),
  }));
  fillParts(roster, groupOf, partOf, sizes, parts);
  return parts.slice(0, count);
}

// Each long loop has a function to itself. V8 then keeps it compiled, though it is called only once for an alert.
function countParts(groupOf: Uint32Array, partOf: Int32Array, sizes: Uint32Array): void {
  for (let i = 0; i < groupOf.length; i++) (sizes[partOf[groupOf[i] as number] as number] as number)++;
}

function fillParts(
  { cells, tais }: Roster,
  groupOf: Uint32Array,
  partOf: Int32Array,
  left: Uint32Array,
  parts: readonly Roster[],
): void {
  for (let i = groupOf.length - 1; i >= 0; i--) {
    const place = partOf[groupOf[i] as number] as number;
    const part = parts[place] as Roster;
    const at = --(left[place] as number);
    part.cells[at] = cells[i] as bigint;
    part.tais[at] = tais[i] as number;
  }
}

export function cellsInTrackingAreas(roster: Roster, tais: readonly Tai[]): CellSet {
  if (tais.length === 0) return NO_CELLS;
  const named = new Set<number>(tais);
  return roster.cells.filter((_, i) => named.has(roster.tais[i] as number)) as CellSet;
}
