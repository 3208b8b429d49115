// "Off air" needs evidence. A peer's acceptance of a Stop says only that it passed the Stop on, so each cell that may
// have had the broadcast is counted until an indication, a restart, a failure or the end of its count takes it off.
import { type CellSet, intersect, NO_CELLS, subtract, union } from '../cells/cell-set.ts';
import { failedCells, type Run, resetRetries } from './run.ts';

/** These cells are no longer wanted. Call it while the run still has their failures. */
export function awaitStop(run: Run, cells: CellSet): void {
  const dark = failedCells(run, ['cell-failure', 'empty-enb', 'replaced']);
  const owed = subtract(intersect(cells, union(run.written, run.confirmed)), dark);
  run.stopUnconfirmed = union(run.stopUnconfirmed, owed);
  run.unscheduled = union(subtract(run.unscheduled, owed), intersect(owed, failedCells(run)));
}

export function knownOff(run: Run, cells: CellSet): void {
  run.stopUnconfirmed = subtract(run.stopUnconfirmed, cells);
  run.unscheduled = subtract(run.unscheduled, cells);
  run.abandoned = subtract(run.abandoned, cells);
}

/** The cells for which no more Stops are due, and of which nobody has said that they stopped. */
export function unconfirmedStops(run: Run): CellSet {
  return subtract(union(run.stopUnconfirmed, run.abandoned), run.written);
}

/** For a further Cancel: wherever the broadcast was thought to be, whatever was confirmed since. */
export function stopAgain(run: Run, wholeNetwork = false): void {
  const { requested, failed } = run.tally;
  run.stopUnconfirmed = union(run.stopUnconfirmed, run.abandoned);
  run.abandoned = NO_CELLS;
  const known = union(run.stopped, run.stopUnconfirmed);
  run.written = union(run.written, known.length > 0 || failed === requested ? known : run.roster.cells);
  if (wholeNetwork && run.everywhere === 'no') run.everywhere = 'written';
  resetRetries(run);
}

/** For an alert that an operator has closed: nothing more is sent or waited for, and the cells stay counted. */
export function abandon(run: Run): void {
  run.abandoned = union(run.abandoned, run.stopUnconfirmed, run.written, run.confirmed);
  run.written = run.stale = run.confirmed = run.stopUnconfirmed = run.unscheduled = NO_CELLS;
  run.everywhere = 'no';
  run.requests = run.lapsed = [];
  run.unanswered = undefined;
  run.indicationsDue = {};
}
