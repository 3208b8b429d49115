// What planners call the masts. Whoever drives out to one knows it by that, and not by its identity.
import { type CellSet, lowerBound } from '../cells/cell-set.ts';
import { plainName } from '../words.ts';

export const SITES_NAMED = 10;

/** A value for the cells from an identity, in decimal, up to that of the next run. */
export type Run<T> = readonly [from: string, value: T];

/** The cells of a site are mostly neighbours by identity. A run of cells with no name has an empty one. */
export function siteRuns(rows: readonly { readonly cell: bigint; readonly site?: string }[]): Run<string>[] {
  if (!rows.some(({ site }) => site)) return [];
  return rows
    .toSorted((a, b) => (a.cell < b.cell ? -1 : 1))
    .filter(({ site }, i, sorted) => i === 0 || site !== sorted[i - 1]?.site)
    .map(({ cell, site = '' }) => [String(cell), plainName(site)]);
}

/** Each run that holds any of the cells, with those cells. */
export function* runsOf<T>(runs: readonly Run<T>[], cells: CellSet): Generator<[T, CellSet]> {
  const indexOf = (run: Run<T> | undefined): number => (run ? lowerBound(cells, BigInt(run[0])) : cells.length);
  for (const [i, run] of runs.entries()) {
    const [from, to] = [indexOf(run), indexOf(runs[i + 1])];
    if (from < to) yield [run[1], cells.subarray(from, to) as CellSet];
    if (to === cells.length) return;
  }
}

export function siteNames(runs: readonly Run<string>[], cells: CellSet): string[] {
  const names = new Set(Array.from(runsOf(runs, cells), ([name]) => name));
  return [...names].filter(Boolean).slice(0, SITES_NAMED);
}
