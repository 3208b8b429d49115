// A refused Stop is always tried again. A refused write is, unless the cause says that it would be refused again.

import { CAUSE, causeName } from '../../radio/sbcap/causes.ts';
import { type CellSet, intersect, subtract, union } from '../cells/cell-set.ts';
import type { Answer, Delivery, Situation } from './delivery.ts';
import { isNeeded, workOverlaps } from './due.ts';
import { flag } from './faults.ts';
import { vouchedFor } from './requests.ts';
import { afterRefusal } from './retry.ts';
import { type FailureReason, fail, type Request, type Run, settleReloads } from './run.ts';

/** Causes that another MME, or the same one later, may not give. */
const PASSING_CAUSES: readonly number[] = [
  CAUSE.mmeCapacityExceeded,
  CAUSE.mmeMemoryExceeded,
  CAUSE.broadcastNotOperational,
  CAUSE.unspecified,
];

export function takeRefusal(
  delivery: Delivery,
  run: Run,
  request: Request,
  answer: Answer,
  situation: Situation,
): void {
  const { cause, diagnostics } = answer;
  const { procedure, mme } = request;
  const detail = `MME ${mme} answered "${causeName(cause)}" (cause ${cause})${diagnostics ? `; ${diagnostics}` : ''}`;
  const needed = isNeeded(request, run, delivery.runs, situation.settings);
  const isFinal = procedure === 'write' && !PASSING_CAUSES.includes(cause) && !awaitsOthers(run, request);
  // Cells that fail for good have a fault of their own.
  if (!isFinal || !needed) {
    const kind = procedure === 'stop' && needed ? 'stop-refused' : 'request-refused';
    flag(delivery, { kind, mme, detail }, run, situation.now);
  }

  const vouched = vouchedFor(answer);
  const leftNothing = procedure === 'write' && unwrite(run, request, vouched.cells) && !answer.order.resend;
  if (vouched.everywhere && procedure === 'write' && run.everywhere === 'written') {
    if (isFinal) run.everywhere = leftNothing ? 'refused' : 'accepted';
    else if (leftNothing) run.everywhere = 'no';
  }

  if (isFinal) {
    const reason = cause === CAUSE.trackingAreaNotValid ? 'unknown-tracking-area' : 'write-refused';
    refuseForGood(run, request, vouched.cells, reason, detail);
    settleReloads(run, vouched);
  } else if (needed && request.open) {
    run.retry[procedure] = afterRefusal(run.retry[procedure], answer, situation);
    const isRoundOver = run.retry[procedure].tried.length === 0;
    if (procedure === 'write' && isRoundOver) fail(run, 'write-refused', subtract(request.cells, run.written), detail);
  }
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
  return request.open && request.everywhere && otherWrites(run, request).some(({ open, crossed }) => open && !crossed);
}

/**
 * Strikes off the cells that only this write could have put on air, as a Stop in a tracking area that the MME does
 * not know would raise a needless alarm. Returns whether that was all of its cells.
 */
function unwrite(run: Run, request: Request, cells: CellSet): boolean {
  const others = otherWrites(run, request).map((other) => other.cells);
  const untouched = subtract(intersect(cells, request.firstFor), run.accepted, run.confirmed, ...others);
  run.written = subtract(run.written, untouched);
  return untouched.length === request.cells.length;
}

function otherWrites(run: Run, request: Request): Request[] {
  return [...run.requests, ...run.lapsed].filter(
    (other) => other.procedure === 'write' && workOverlaps(other, request),
  );
}
