// What would change if one network took the place of another.

import { lowerBound } from '../cells/cell-set.ts';
import type { CellTable } from '../cells/cell-table.ts';
import type { Tai } from '../cells/ids.ts';
import { makeRoster } from '../cells/roster.ts';
import { digestOf } from '../digest.ts';
import type { Shape } from '../geo/shape.ts';
import type { NetworkConfig } from '../policy/config.ts';
import { poolsByTai } from './network.ts';
import { rightsGained } from './rights.ts';

/** A network whole, with its cells in any number of tables. */
export interface Contents {
  readonly config: NetworkConfig;
  readonly tiles: readonly CellTable[];
  readonly areas: ReadonlyMap<string, readonly Shape[]>;
}

export interface CellCounts {
  /** Afterwards. */
  cells: number;
  added: number;
  dropped: number;
  /** In position, coverage, tracking area or pool. A cell that moves counts in its new pool. */
  changed: number;
}

export interface Names {
  readonly added: readonly string[];
  readonly dropped: readonly string[];
  readonly changed: readonly string[];
}

export const SUBJECTS = ['pools', 'mmes', 'senders', 'operators', 'geocodes'] as const;

export interface Changes extends Readonly<CellCounts>, Readonly<Record<(typeof SUBJECTS)[number], Names>> {
  readonly byPool: readonly (CellCounts & { readonly pool: string })[];
  /** Also the other keys at the top of network.json, such as the profile. */
  readonly settings: readonly { readonly key: string; readonly from: unknown; readonly to: unknown }[];
  /** What a sender or an operator could do afterwards and cannot now. */
  readonly rightsGained: readonly string[];
}

const COLUMNS = ['tais', 'lat', 'lon', 'radius', 'azimuth', 'beamwidth'] as const;

/** `before` is nothing for the first import. */
export function changesBetween(before: Contents | undefined, after: Contents): Changes {
  const byPool = cellChanges(before, after);
  const total = (key: keyof CellCounts): number => byPool.reduce((sum, counts) => sum + counts[key], 0);
  const compare = (entries: (contents: Contents) => Iterable<readonly [string, unknown]>): Names =>
    namesChanged(new Map(before && entries(before)), new Map(entries(after)));
  const geocodes = compare(({ areas }) => areas);
  return {
    cells: total('cells'),
    added: total('added'),
    dropped: total('dropped'),
    changed: total('changed'),
    byPool,
    pools: compare(({ config }) => config.pools.map(({ mmes: _, ...pool }) => [pool.name, pool])),
    mmes: compare(({ config }) =>
      config.pools.flatMap(({ name, mmes }) => mmes.map((mme) => [mme.name, { ...mme, pool: name }] as const)),
    ),
    senders: compare(({ config }) => config.senders.map((sender) => [sender.sender, sender])),
    operators: compare(({ config }) => (config.operators ?? []).map((operator) => [operator.name, operator])),
    geocodes,
    settings: before ? settingsChanged(before.config, after.config) : [],
    rightsGained: before ? rightsGained(before.config, after.config, geocodes.changed) : [],
  };
}

const differ = (a: unknown, b: unknown): boolean => digestOf([a]) !== digestOf([b]);

function namesChanged(before: Map<string, unknown>, after: Map<string, unknown>): Names {
  return {
    added: [...after.keys()].filter((name) => !before.has(name)),
    dropped: [...before.keys()].filter((name) => !after.has(name)),
    changed: [...after.keys()].filter((name) => before.has(name) && differ(before.get(name), after.get(name))),
  };
}

function settingsChanged(before: NetworkConfig, after: NetworkConfig): Changes['settings'] {
  const flat = ({ pools: _, senders: __, operators: ___, settings, ...rest }: NetworkConfig): Map<string, unknown> =>
    new Map(Object.entries({ ...rest, ...settings }));
  const [old, next] = [flat(before), flat(after)];
  return [...new Set([...old.keys(), ...next.keys()])]
    .map((key) => ({ key, from: old.get(key), to: next.get(key) }))
    .filter(({ from, to }) => differ(from, to));
}

function cellChanges(before: Contents | undefined, after: Contents): Changes['byPool'] {
  const counts = new Map<string, CellCounts>();
  const countsFinder = ({ config }: Contents): ((table: CellTable, i: number) => CellCounts) => {
    for (const { name } of config.pools) {
      if (!counts.has(name)) counts.set(name, { cells: 0, added: 0, dropped: 0, changed: 0 });
    }
    const pools = poolsByTai(config);
    return (table, i) => counts.get(pools.get(table.tais[i] as Tai) as string) as CellCounts;
  };
  const [countsAfter, countsBefore] = [countsFinder(after), countsFinder(before ?? after)];

  for (const tile of after.tiles) {
    for (let i = 0; i < tile.cells.length; i++) countsAfter(tile, i).cells++;
  }
  for (const pool of counts.values()) pool.added = pool.cells;
  const find = cellFinder(after.tiles);
  for (const tile of before?.tiles ?? []) {
    for (let i = 0; i < tile.cells.length; i++) {
      const [was, found] = [countsBefore(tile, i), find(tile.cells[i] as bigint)];
      if (!found) {
        was.dropped++;
        continue;
      }
      const is = countsAfter(...found);
      is.added--;
      if (is !== was || !isSameCell(tile, i, ...found)) is.changed++;
    }
  }
  return Array.from(counts, ([pool, numbers]) => ({ pool, ...numbers }));
}

/** By sorted arrays, as a map of a million cells would take many times their memory. */
function cellFinder(tiles: readonly CellTable[]): (cell: bigint) => [CellTable, number] | undefined {
  const size = tiles.reduce((sum, { cells }) => sum + cells.length, 0);
  const [all, tileNumbers] = [new BigInt64Array(size), new Float64Array(size)];
  tiles.reduce((at, { cells }, number) => {
    all.set(cells, at);
    tileNumbers.fill(number, at, at + cells.length);
    return at + cells.length;
  }, 0);
  const { cells, tais: tileOf } = makeRoster(all, tileNumbers);
  return (cell) => {
    const at = lowerBound(cells, cell);
    const tile = cells[at] === cell ? tiles[tileOf[at] as number] : undefined;
    return tile && [tile, lowerBound(tile.cells, cell)];
  };
}

function isSameCell(a: CellTable, i: number, b: CellTable, j: number): boolean {
  const outline = ({ outlines, outlineStarts }: CellTable, at: number): Float64Array =>
    outlines.subarray(outlineStarts[at], outlineStarts[at + 1]);
  const [first, second] = [outline(a, i), outline(b, j)];
  return (
    COLUMNS.every((column) => a[column][i] === b[column][j]) &&
    first.length === second.length &&
    first.every((value, k) => value === second[k])
  );
}
