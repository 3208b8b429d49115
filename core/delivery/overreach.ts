// A peer that ignores the area of a write ignores that of a Stop too, and its indications then name cells that are
// still wanted. Those are written again, which brings the unwanted ones back as well. So when it has happened twice,
// no more partial Stops are sent for that revision: to warn too many is better than to warn nobody.
import { type CellSet, intersect, NO_CELLS, overlaps, subtract } from '../cells/cell-set.ts';
import type { Delivery } from './delivery.ts';
import { flag } from './faults.ts';
import { unsettle } from './out-of-order.ts';
import { holdsStops, type Run } from './run.ts';

/** `cells` are those that a Stop indication names. */
export function takeOverreach(delivery: Delivery, run: Run, cells: CellSet, now: number): void {
  const hit = subtract(intersect(cells, run.wanted), run.stopAsked ?? NO_CELLS);
  if (!overlaps(hit, run.accepted)) return;
  // All of them, as the indications of one Stop come in parts, and must count once.
  unsettle(run, { cells: run.wanted, everywhere: false });
  run.confirmed = subtract(run.confirmed, run.wanted);
  run.overreaches = (run.overreaches ?? 0) + 1;
  if (!holdsStops(run)) return;
  const detail =
    'it applies a Stop to cells that are not named, so the alert stays on air in cells that have left its area';
  flag(delivery, { kind: 'faulty-message', mme: delivery.via, detail }, run, now);
}
