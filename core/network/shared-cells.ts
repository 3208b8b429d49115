// A cell that operators share may have a row for each PLMN. It has one identity, that of its primary PLMN, and an
// alert on it reaches every phone there. Counted twice, it would fail once in every alert.
import { GENERATIONS } from '../cells/generations.ts';
import { cellParts, type Tai } from '../cells/ids.ts';
import type { ListedCell } from './csv-row.ts';

/** The indices of the rows that are one cell: the same identity and antenna, under different PLMNs. */
export function sharedCells(rows: readonly ListedCell[]): number[][] {
  const plmnOf = (i: number): string => {
    const { cell, plmns } = rows[i] as ListedCell;
    return `${cellParts(cell).plmn} ${plmns}`;
  };
  const first = rows.length > 0 && plmnOf(0);
  if (rows.every((_, i) => plmnOf(i) === first)) return [];
  const alike = Map.groupBy(rows.keys(), (i) => {
    const { cell, lat, lon, radius, azimuth = 0 } = rows[i] as ListedCell;
    const { rat, id } = cellParts(cell);
    return [rat, id, lat, lon, radius, azimuth].join();
  });
  // A PLMN that comes twice is a row too many, which is reported as such.
  return [...alike.values()].filter((group) => group.length > 1 && new Set(group.map(plmnOf)).size === group.length);
}

/** It goes by the row that is marked as primary, else the first that a pool serves, and is reached through that pool. */
export function joinSharedCell(
  rows: readonly [ListedCell, ...ListedCell[]],
  isServed: (tai: Tai) => boolean,
): ListedCell {
  const marked = rows.find(({ isPrimary }) => isPrimary);
  const routed = [...(marked ? [marked] : []), ...rows].find(({ tai }) => isServed(tai)) ?? rows[0];
  // The identity of a 2G or 3G cell holds its location area.
  const isBound = GENERATIONS[cellParts(routed.cell).rat].hasLocationAreas;
  return { ...routed, cell: marked && !isBound ? marked.cell : routed.cell };
}
