// Sets of cells as sorted typed arrays. None is ever changed in place, and an operation that changes
// nothing returns its argument, so the store can tell by identity that it already holds a set.
import { cellRangeOf, type Enb } from './ids.ts';

/** Ascending, with no cell twice. */
export type CellSet = BigInt64Array & { readonly brand: 'CellSet' };

export const NO_CELLS: CellSet = new BigInt64Array(0) as CellSet;

export function cellSet(cells: Iterable<bigint>): CellSet {
  return sortInPlace(new BigInt64Array(cells));
}

/** From lists in any order. One that is a set already is not copied, so it must not be changed afterwards. */
export function cellSetOfLists(lists: readonly BigInt64Array[]): CellSet {
  const filled = lists.filter(({ length }) => length > 0);
  const [first = NO_CELLS] = filled;
  if (filled.length <= 1 && ascends(first)) return first;
  const all = new BigInt64Array(filled.reduce((sum, { length }) => sum + length, 0));
  filled.reduce((offset, list) => {
    all.set(list, offset);
    return offset + list.length;
  }, 0);
  return sortInPlace(all);
}

function ascends(cells: BigInt64Array): cells is CellSet {
  for (let i = 1; i < cells.length; i++) if ((cells[i - 1] as bigint) >= (cells[i] as bigint)) return false;
  return true;
}

function sortInPlace(cells: BigInt64Array): CellSet {
  const sorted = cells.sort();
  let size = 0;
  for (let i = 0; i < sorted.length; i++) {
    if (i === 0 || sorted[i] !== sorted[size - 1]) sorted[size++] = sorted[i] as bigint;
  }
  return sorted.subarray(0, size) as CellSet;
}

/** Each cell as its lower word, then its upper: every machine that Node runs Lambdas on is little-endian. */
export function wordsOf(cells: BigInt64Array): Uint32Array {
  return new Uint32Array(cells.buffer, cells.byteOffset, cells.length * 2);
}

/** The index of the first cell that is not below `cell`. */
export function lowerBound(set: CellSet, cell: bigint): number {
  let low = 0;
  let high = set.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((set[middle] as bigint) < cell) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function cellsOfEnb(set: CellSet, enb: Enb): CellSet {
  const [from, to] = cellRangeOf(enb);
  return set.slice(lowerBound(set, from), lowerBound(set, to)) as CellSet;
}

export function sameCells(a: CellSet, b: CellSet): boolean {
  if (a === b || a.length !== b.length) return a === b;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/** Which cells an operation keeps: those of the first set alone, of both, and of the second alone. */
type Keep = readonly [first: 0 | 1, both: 0 | 1, second: 0 | 1];

/** Grows to the largest result so far, so that each result is allocated once, at its own size. */
let scratch = new BigInt64Array(1024);

/** One walk along both sets. It counts with comparisons and never branches on them, which is over twice as quick. */
function combine(a: CellSet, b: CellSet, [first, both, second]: Keep): CellSet {
  if (scratch.length <= a.length + b.length) scratch = new BigInt64Array(a.length + b.length + 1);
  const kept = scratch;
  let size = 0;
  let i = first ? 0 : lowerBound(a, b[0] as bigint);
  let j = second ? 0 : lowerBound(b, a[0] as bigint);
  while (i < a.length && j < b.length) {
    const left = a[i] as bigint;
    const right = b[j] as bigint;
    const inA = Number(left <= right);
    const inB = Number(right <= left);
    kept[size] = second && !inA ? right : left;
    size += (inA & inB & both) | (first & ~inB) | (second & ~inA);
    i += inA;
    j += inB;
  }
  const rest = i < a.length ? a.subarray(first ? i : a.length) : b.subarray(second ? j : b.length);
  kept.set(rest, size);
  size += rest.length;
  if (size === a.length) return a;
  if (both && size === b.length) return b;
  return size === 0 ? NO_CELLS : (kept.slice(0, size) as CellSet);
}

/** Below this many cells, remembering a result costs more than working it out. */
const WORTH_REMEMBERING = 1024;

/** Planning asks the same of the same sets many times. A result is held weakly, so that this keeps nothing alive. */
function operation(keep: Keep): (a: CellSet, b: CellSet) => CellSet {
  const results = new WeakMap<CellSet, WeakMap<CellSet, WeakRef<CellSet>>>();
  return (a, b) => {
    if (a.length + b.length < WORTH_REMEMBERING) return combine(a, b, keep);
    const withA = results.get(a) ?? new WeakMap<CellSet, WeakRef<CellSet>>();
    const result = withA.get(b)?.deref() ?? combine(a, b, keep);
    results.set(a, withA.set(b, new WeakRef(result)));
    return result;
  };
}

const [shared, without, merged] = [operation([0, 1, 0]), operation([1, 0, 0]), operation([1, 1, 1])];

export function intersect(a: CellSet, b: CellSet): CellSet {
  if (a === b) return a;
  return a.length === 0 || b.length === 0 ? NO_CELLS : shared(a, b);
}

/** The cells of `set` that are in none of the others. */
export function subtract(set: CellSet, ...others: CellSet[]): CellSet {
  return others.reduce((rest, other) => {
    if (rest === other) return NO_CELLS;
    return rest.length === 0 || other.length === 0 ? rest : without(rest, other);
  }, set);
}

function merge(a: CellSet, b: CellSet): CellSet {
  if (a === b || b.length === 0) return a;
  return a.length === 0 ? b : merged(a, b);
}

export function union(...sets: CellSet[]): CellSet {
  return sets.reduce(merge, NO_CELLS);
}

/** With one sort, where `union` would pass over the result once for each set. */
export function unionOfMany(sets: readonly CellSet[]): CellSet {
  return sets.length <= 2 ? union(...sets) : cellSetOfLists(sets);
}

export function overlaps(a: CellSet, b: CellSet): boolean {
  for (let i = 0, j = 0; i < a.length && j < b.length; ) {
    if (a[i] === b[j]) return true;
    if ((a[i] as bigint) < (b[j] as bigint)) i++;
    else j++;
  }
  return false;
}
