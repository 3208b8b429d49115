// The difference between what should be on air and what may be: the heart of planning.
import { sameCode } from '../cbs/serial.ts';
import { type CellSet, intersect, NO_CELLS, overlaps, subtract, union } from '../cells/cell-set.ts';
import type { Settings } from '../policy/config.ts';
import {
  downCells,
  holdsStops,
  mayBeOnAirEverywhere,
  type Procedure,
  type Reload,
  type Request,
  type Run,
  type Work,
} from './run.ts';

export interface WorkDue extends Work {
  readonly reload?: Reload;
  /** The serial number that these cells are broadcasting, and that the write must name. */
  readonly replaces?: number;
}

const NOTHING: Work = { cells: NO_CELLS, everywhere: false };

export function workDue(procedure: Procedure, run: Run, runs: readonly Run[], settings: Settings): WorkDue | undefined {
  const work =
    procedure === 'write' ? inPlace(writeDue(run), run, runs) : stopDue(run, replacement(run, runs, settings));
  return work.everywhere || work.cells.length > 0 ? work : undefined;
}

/** Whether any of what a request asks is still due. */
export function isNeeded(request: Request, run: Run, runs: readonly Run[], settings: Settings): boolean {
  const due = workDue(request.procedure, run, runs, settings);
  return due !== undefined && workOverlaps(due, request);
}

export function workOverlaps(a: Work, b: Work): boolean {
  return a.everywhere || b.everywhere || overlaps(a.cells, b.cells);
}

/** Wanted cells that no MME has given a last word on. */
export function unsettled(run: Run): CellSet {
  return subtract(run.wanted, run.accepted, run.refused);
}

function writeDue(run: Run): WorkDue {
  if (!run.live || run.everywhere === 'stale') return NOTHING;
  // A write with no area could not spare the cells that another ETWS alert has taken.
  if (run.wholeNetwork && !run.replaced && (run.everywhere === 'no' || run.everywhere === 'written')) {
    return run.stale.length > 0 ? NOTHING : { cells: run.wanted, everywhere: true };
  }
  const held = run.sparesFailedCells ? union(run.stale, downCells(run)) : run.stale;
  const cells = subtract(unsettled(run), held);
  // Reloads wait for the rest, as an eNB that restarts must not delay an alert that has yet to start.
  const fresh = subtract(cells, union(...run.reloads.map((reload) => reload.cells)));
  const reload = run.reloads[run.retry.write.refusals % run.reloads.length];
  if (fresh.length > 0 || !reload) return { cells: fresh, everywhere: false };
  return { cells: subtract(reload.cells, held), everywhere: false, reload };
}

/** Where a peer holds one text for a message code, a write names the earlier text, or else waits for its Stop. */
function inPlace(work: WorkDue, run: Run, runs: readonly Run[]): WorkDue {
  if (!run.replacesInPlace) return work;
  const earlier = runs.filter((other) => !other.live && sameCode(other, run));
  const stops = earlier.map((other) => stopDue(other, run));
  if (stops.some((stop) => stop.everywhere || (work.everywhere && stop.cells.length > 0))) return NOTHING;
  const cells = subtract(work.cells, ...stops.map((stop) => stop.cells));
  const old = earlier.find((other) => overlaps(other.written, cells));
  if (!old) return { ...work, cells };
  if (work.everywhere && old.everywhere === 'accepted') return { ...work, replaces: old.serial };
  return { cells: intersect(cells, old.written), everywhere: false, replaces: old.serial };
}

function stopDue(run: Run, successor: Run | undefined): Work {
  const isReplacedEverywhere =
    successor?.wholeNetwork === true &&
    (successor.replacesInPlace
      ? run.everywhere === 'accepted' && (successor.everywhere === 'no' || successor.everywhere === 'written')
      : successor.everywhere !== 'refused');
  if (run.everywhere === 'stale' || (mayBeOnAirEverywhere(run) && !run.live && !isReplacedEverywhere)) {
    return { cells: run.written, everywhere: true };
  }
  // The whole network includes cells that have since left our list.
  const kept = run.wholeNetwork || holdsStops(run) ? run.written : run.wanted;
  // Only an accepted write can be left to be replaced: one still on its way could land on top of the new text.
  const replaced = successor ? intersect(subtract(successor.wanted, successor.refused), run.accepted) : NO_CELLS;
  return { cells: union(subtract(run.written, kept, replaced, run.movedOut), run.stale), everywhere: false };
}

/** The live run that takes this one's place in the cells, with no Stop between them. */
export function replacement(run: Run, runs: readonly Run[], settings: Settings): Run | undefined {
  const successor = run.live ? undefined : runs.find((other) => other.live && sameCode(other, run));
  return successor?.replacesInPlace || settings.textUpdate === 'replace' ? successor : undefined;
}
