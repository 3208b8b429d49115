// Nothing can fence a socket: a slow peer or a paused connector can deliver a write after its Stop, or a Stop after
// the next write. A request that may be out of order is taken to have been carried out at the last possible moment.
// Whatever that undoes becomes due again, so the request that should have come last is repeated once.
import { sameBroadcast, sameCode } from '../cbs/serial.ts';
import { intersect, subtract, union } from '../cells/cell-set.ts';
import type { Delivery, StrayAcceptance } from './delivery.ts';
import { workOverlaps } from './due.ts';
import { mayBeOnAirEverywhere, type Procedure, type Request, type Run, type Work } from './run.ts';

type Effect = Pick<Request, 'procedure' | 'cells' | 'everywhere' | 'timing'>;

/** Marks the unanswered requests of one procedure that touch `work`. */
export function markOutOfOrder(run: Run, procedure: Procedure, work: Work): void {
  const isHit = (request: Request): boolean => request.procedure === procedure && workOverlaps(request, work);
  run.requests = run.requests.map((request) => (isHit(request) ? { ...request, outOfOrder: true } : request));
  run.lapsed = run.lapsed.filter((request) => !isHit(request));
}

/** Assumes the worst of a request: a write may have put its cells on air, a Stop may have taken them off. */
export function assumeCarriedOut(delivery: Delivery, run: Run, effect: Effect): void {
  const otherTexts = delivery.runs.filter((one) => one !== run && sameCode(one, run));
  if (effect.procedure === 'stop') {
    assumeTakenOff(run, effect);
    // A peer that holds one text for a message code may know it by that code alone.
    for (const other of otherTexts) if (other.live && other.replacesInPlace) assumeTakenOff(other, effect);
    return;
  }
  assumeWritten(run, effect);
  // Where eNBs replace texts by themselves, the text that is written last wins.
  for (const other of otherTexts) {
    if (other.live) assumeTakenOff(other, effect);
    else markOutOfOrder(other, 'write', effect);
  }
}

/** Forgets what the MMEs answered for some cells, which makes those that are wanted due to be written again. */
export function unsettle(run: Run, work: Work): void {
  const cells = work.everywhere ? run.roster.cells : work.cells;
  markOutOfOrder(run, 'write', work);
  run.accepted = subtract(run.accepted, cells);
  run.refused = subtract(run.refused, cells);
  run.awaited = subtract(run.awaited, cells);
  if (work.everywhere && run.everywhere === 'accepted') run.everywhere = 'written';
}

/** Cells that are no longer wanted stay confirmed until they confirm the Stop. */
function assumeTakenOff(run: Run, work: Work): void {
  unsettle(run, work);
  // The whole network includes cells that have left our list, and only a write with no area reaches those.
  const goesBeyond = run.wholeNetwork && subtract(work.cells, run.wanted).length > 0;
  if (goesBeyond && run.everywhere === 'accepted') run.everywhere = 'written';
  run.confirmed = subtract(run.confirmed, work.everywhere ? run.wanted : intersect(run.wanted, work.cells));
}

function assumeWritten(run: Run, effect: Effect): void {
  const cells = effect.everywhere ? run.roster.cells : intersect(run.roster.cells, effect.cells);
  // A reload can name cells that our list lacks, and only a Stop with no area reaches those.
  const goesBeyond = effect.everywhere || cells.length < effect.cells.length;
  markOutOfOrder(run, 'stop', effect);
  run.requests = run.requests.map((request) => ({ ...request, firstFor: subtract(request.firstFor, cells) }));
  run.written = union(run.written, cells);
  if (goesBeyond && !mayBeOnAirEverywhere(run)) run.everywhere = 'written';
  if (effect.timing === run.timing) return;
  run.stale = union(run.stale, cells);
  if (goesBeyond) run.everywhere = 'stale';
}

/** It says nothing of which cells, so it matters only where it contradicts the whole run. */
export function takeStray(delivery: Delivery, { procedure, ...id }: StrayAcceptance): void {
  const run = delivery.runs.find((known) => sameBroadcast(known, id));
  if (!run || run.live === (procedure === 'write')) return;
  const { roster, wholeNetwork, timing } = run;
  assumeCarriedOut(delivery, run, { procedure, cells: roster.cells, everywhere: wholeNetwork, timing });
}
