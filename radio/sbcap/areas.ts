import { type CellSet, cellSet, NO_CELLS } from '../../core/cells/cell-set.ts';
import type { ScheduledAreas } from './messages.ts';

/** Every cell that a Broadcast Scheduled or Cancelled Area List names, in whichever of its three forms. */
export function cellsReported(areas: ScheduledAreas | undefined): CellSet {
  if (!areas) return NO_CELLS;
  const lists = [areas, ...(areas.tais ?? []), ...(areas.emergencyAreas ?? [])].map(({ cells }) => cells ?? NO_CELLS);
  const all = new BigInt64Array(lists.reduce((sum, cells) => sum + cells.length, 0));
  let at = 0;
  for (const cells of lists) {
    all.set(cells, at);
    at += cells.length;
  }
  return cellSet(all);
}
