import { type CellSet, intersect, lowerBound, NO_CELLS, union, wordsOf } from './cell-set.ts';
import type { Tai } from './ids.ts';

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
  const order = ascendingOrder(cells);
  const sorted = { cells: new BigInt64Array(cells.length), tais: new Float64Array(cells.length) };
  let size = 0;
  for (let i = 0; i < order.length; i++) {
    const from = order[i] as number;
    const cell = cells[from] as bigint;
    if (size > 0 && sorted.cells[size - 1] === cell) size--;
    sorted.cells[size] = cell;
    sorted.tais[size++] = tais[from] as number;
  }
  return { cells: sorted.cells.subarray(0, size) as CellSet, tais: sorted.tais.subarray(0, size) };
}

/** The indices of the cells from the lowest up: a radix sort, on only those bits in which they differ. */
function ascendingOrder(cells: BigInt64Array): Uint32Array {
  const words = wordsOf(cells);
  const width = cells.length > 2000 ? 11 : 6;
  let [order, next] = [new Uint32Array(cells.length), new Uint32Array(cells.length)];
  for (let i = 0; i < order.length; i++) order[i] = i;
  for (const word of [0, 1]) {
    let differing = 0;
    for (let at = word; at < words.length; at += 2) differing |= (words[at] as number) ^ (words[word] as number);
    while (differing !== 0) {
      const shift = 31 - Math.clz32(differing & -differing);
      const mask = (1 << width) - 1;
      sortByDigit(words.subarray(word), shift, mask, order, next);
      [order, next] = [next, order];
      differing &= ~(mask << shift);
    }
  }
  return order;
}

function sortByDigit(words: Uint32Array, shift: number, mask: number, order: Uint32Array, next: Uint32Array): void {
  const ends = new Uint32Array(mask + 1);
  for (let at = 0; at < words.length; at += 2) (ends[((words[at] as number) >>> shift) & mask] as number)++;
  for (let digit = 1; digit <= mask; digit++) (ends[digit] as number) += ends[digit - 1] as number;
  for (let i = order.length - 1; i >= 0; i--) {
    const index = order[i] as number;
    next[--(ends[((words[2 * index] as number) >>> shift) & mask] as number)] = index;
  }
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

const indices = new WeakMap<Roster, TaiIndex>();

export function taiIndexOf(roster: Roster): TaiIndex {
  const known = indices.get(roster);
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
  indices.set(roster, index);
  return index;
}

/** Each tracking area once, ascending. */
export function trackingAreasOf(roster: Roster): Tai[] {
  return taiIndexOf(roster).tais.toSorted((a, b) => a - b);
}

/** Deals a roster out: cell `i` goes to part `partOf[i]`, or nowhere if that is negative. */
export function deal({ cells, tais }: Roster, partOf: Int32Array, count: number): Roster[] {
  const sizes = new Uint32Array(count);
  for (let i = 0; i < partOf.length; i++) if ((partOf[i] as number) >= 0) (sizes[partOf[i] as number] as number)++;
  const parts = Array.from(sizes, (size) => ({
    cells: new BigInt64Array(size) as CellSet,
    tais: new Float64Array(size),
  }));
  for (let i = partOf.length - 1; i >= 0; i--) {
    const place = partOf[i] as number;
    if (place < 0) continue;
    const part = parts[place] as Roster;
    const at = --(sizes[place] as number);
    part.cells[at] = cells[i] as bigint;
    part.tais[at] = tais[i] as number;
  }
  return parts;
}

export function cellsInTrackingAreas(roster: Roster, tais: readonly Tai[]): CellSet {
  if (tais.length === 0) return NO_CELLS;
  const named = new Set<number>(tais);
  return roster.cells.filter((_, i) => named.has(roster.tais[i] as number)) as CellSet;
}
