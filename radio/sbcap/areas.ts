import { type CellSet, cellSetOfLists, NO_CELLS } from '../../core/cells/cell-set.ts';
import type { BroadcastCounts } from '../driver.ts';
import type { CancelledAreas, ScheduledAreas } from './messages.ts';

/** Every cell that a Broadcast Scheduled or Cancelled Area List names, in whichever of its three forms. */
export function cellsReported(areas: ScheduledAreas | undefined): CellSet {
  if (!areas) return NO_CELLS;
  const lists = [areas, ...(areas.tais ?? []), ...(areas.emergencyAreas ?? [])];
  return cellSetOfLists(lists.map(({ cells }) => cells ?? NO_CELLS));
}

/** How often each cell of some Broadcast Cancelled Area Lists had broadcast. */
export function countsReported(...all: (CancelledAreas | undefined)[]): BroadcastCounts {
  const lists = all.flatMap((areas) => (areas ? [areas, ...(areas.tais ?? []), ...(areas.emergencyAreas ?? [])] : []));
  const [{ cells, broadcasts } = {}] = lists;
  if (lists.length === 1 && cells && broadcasts) return { cells, broadcasts };
  const size = lists.reduce((sum, { cells }) => sum + (cells?.length ?? 0), 0);
  const counts = { cells: new BigInt64Array(size), broadcasts: new Uint16Array(size) };
  let at = 0;
  for (const { cells = NO_CELLS, broadcasts = [] } of lists) {
    counts.cells.set(cells, at);
    counts.broadcasts.set(broadcasts, at);
    at += cells.length;
  }
  return counts;
}
