// A refused Stop is always tried again. A refused write is, unless it would be refused again.
import { type CellSet, intersect, overlaps, subtract, union } from '../cells/cell-set.ts';
import { type Answer, capabilitiesIn, type Delivery, type Situation } from './delivery.ts';
import { isNeeded, workOverlaps } from './due.ts';
import { flag } from './faults.ts';
import { afterRefusal } from './retry.ts';
import { type FailureReason, fail, type Request, type Run, settleReloads } from './run.ts';
import { knownOff } from './stops.ts';
import { mayBeResend, type Refusal, readVerdicts } from './verdicts.ts';

export function takeRefusals(
  delivery: Delivery,
  run: Run,
  request: Request,
  answer: Answer,
  situation: Situation,
): void {
  const { procedure, mme } = request;
  const { done, refusals } = readVerdicts(answer);
  const retry = afterRefusal(run.retry[procedure], answer, situation);
  const isRefusedAgain = run.retry[procedure].refusals > 0;
  for (const refusal of refusals) {
    const asked = answer.cells ? { ...request, cells: refusal.cells, everywhere: refusal.everywhere } : request;
    const detail = `${capabilitiesIn(situation).peerName} ${mme} answered ${inWords(refusal, answer)}`;
    const needed = isNeeded(asked, run, delivery.runs, situation.settings);
    const isFinal = procedure === 'write' && refusal.outcome !== 'unavailable' && !awaitsOthers(run, asked);
    // Cells that fail have a fault of their own, which stands while they are tried again.
    const failsCells = isFinal || (answer.cells !== undefined && !overlaps(asked.cells, run.confirmed));
    if (procedure === 'stop' || !needed || !(failsCells || isRefusedAgain)) {
      const kind = procedure === 'stop' && needed ? 'stop-refused' : 'request-refused';
      flag(delivery, { kind, mme, detail }, run, situation.now);
    }

    const leftNothing = procedure === 'write' && unwrite(run, asked, refusal.cells) && !mayBeResend(answer);
    if (refusal.everywhere && procedure === 'write' && run.everywhere === 'written') {
      if (isFinal) run.everywhere = leftNothing ? 'refused' : 'accepted';
      else if (leftNothing) run.everywhere = 'no';
    }

    if (isFinal) {
      const reason = refusal.outcome === 'unknown-area' ? 'unknown-tracking-area' : 'write-refused';
      refuseForGood(run, asked, refusal.cells, reason, detail);
      settleReloads(run, refusal);
    } else if (needed && request.open && !done) {
      // Where a part was done, the rest goes again at once, with the next batch.
      run.retry[procedure] = retry;
      const isRoundOver = retry.tried.length === 0;
      // A peer that answers for each cell would have said "duplicate" of one that an earlier write had reached.
      const mayBeOnAir = answer.cells ? run.confirmed : run.written;
      if (procedure === 'write' && isRoundOver) fail(run, 'write-refused', subtract(asked.cells, mayBeOnAir), detail);
    }
  }
}

function inWords({ meaning, cause }: Refusal, { diagnostics }: Answer): string {
  return `"${meaning}"${cause === undefined ? '' : ` (cause ${cause})`}${diagnostics ? `; ${diagnostics}` : ''}`;
}

export function refuseForGood(run: Run, request: Request, cells: CellSet, reason: FailureReason, detail: string): void {
  run.refused = union(run.refused, subtract(cells, run.accepted));
  // An indication from before a restart can arrive after its report, so a cell that awaits a reload is not believed.
  const onAir = subtract(run.confirmed, ...run.reloads.map((reload) => reload.cells));
  fail(run, reason, subtract(cells, run.accepted, onAir), detail);
  unwrite(run, request, cells);
}

/** A write with no area goes to every MME at once, and one acceptance is the pool's. */
function awaitsOthers(run: Run, request: Request): boolean {
  return (
    request.open && request.everywhere && otherWrites(run, request).some(({ open, outOfOrder }) => open && !outOfOrder)
  );
}

/**
 * Strikes off the cells that only this write could have put on air, as a Stop in a tracking area that the MME does
 * not know would raise a needless alarm. Returns whether that was all of its cells.
 */
function unwrite(run: Run, request: Request, cells: CellSet): boolean {
  const others = otherWrites(run, request).map((other) => other.cells);
  const untouched = subtract(intersect(cells, request.firstFor), run.accepted, run.confirmed, ...others);
  run.written = subtract(run.written, untouched);
  knownOff(run, untouched);
  return untouched.length === request.cells.length;
}

function otherWrites(run: Run, request: Request): Request[] {
  return [...run.requests, ...run.lapsed].filter(
    (other) => other.procedure === 'write' && workOverlaps(other, request),
  );
}
