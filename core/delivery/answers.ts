// What a response does to a run.

import { CAUSE } from '../../radio/sbcap/causes.ts';
import { type CellSet, intersect, overlaps, subtract, union } from '../cells/cell-set.ts';
import { formatTai } from '../cells/ids.ts';
import { cellsInTrackingAreas } from '../cells/roster.ts';
import { listed } from '../words.ts';
import { assumeCarriedOut } from './crossing.ts';
import type { Answer, Delivery, Order, Situation } from './delivery.ts';
import { flag } from './faults.ts';
import { refuseForGood, takeRefusal } from './refusals.ts';
import { forget, recall, vouchedFor } from './requests.ts';
import { afterRefusal } from './retry.ts';
import { FIRST_TRY, lingering, type Request, type Run, runOf, settleReloads, UNSENT, unfail } from './run.ts';

export function takeAnswer(delivery: Delivery, answer: Answer, situation: Situation): void {
  const { now, settings } = situation;
  const { order, rivals, cause } = answer;
  const { procedure, mme } = order;
  const run = runOf(delivery.runs, order);
  const request = recall(run, order);
  forget(run, request);
  run.silent = run.silent.filter((other) => other !== mme);
  flagTrackingAreas(delivery, answer, now);

  if (cause !== CAUSE.accepted && !saysAlreadyDone(order, cause)) {
    if (!request.crossed) takeRefusal(delivery, run, request, answer, situation);
    return;
  }

  if (request.crossed) {
    assumeCarriedOut(delivery, run, request);
  } else {
    const expectIndications = order.indications && cause === CAUSE.accepted;
    delivery.via = mme;
    if (expectIndications) run.indicationsDue[procedure] = now + settings.indicationTimeoutSeconds * 1000;
    if (procedure === 'write') acceptWrite(run, request, answer, expectIndications);
    else acceptStop(run, answer, expectIndications);
    // The MME has said that it did not pass the Stop on there, so those cells may still broadcast.
    const isLeftOnAir = procedure === 'stop' && overlaps(unknownCells(answer), run.written);
    const nextBatch = { ...FIRST_TRY, withoutTais: run.retry[procedure].withoutTais };
    run.retry[procedure] = isLeftOnAir ? afterRefusal(run.retry.stop, answer, situation) : nextBatch;
  }
  // The acceptance may be a rival's, and one that is past its last chance has no timer left to land it.
  for (const rival of rivals.map((other) => recall(run, other))) {
    if (rival.crossed && !run.requests.includes(rival)) assumeCarriedOut(delivery, run, rival);
  }
}

function saysAlreadyDone({ procedure, resend }: Order, cause: number): boolean {
  if (procedure === 'stop') return cause === CAUSE.validMessageNotIdentified;
  return resend && cause === CAUSE.messageReferenceAlreadyUsed;
}

function acceptWrite(run: Run, request: Request, answer: Answer, expectIndications: boolean): void {
  const vouched = vouchedFor(answer);
  const unknown = intersect(vouched.cells, unknownCells(answer));
  const taken = intersect(run.roster.cells, subtract(vouched.cells, unknown));
  run.accepted = union(run.accepted, taken);
  run.refused = subtract(run.refused, taken);
  if (expectIndications) run.awaited = union(run.awaited, taken);
  if (vouched.everywhere) run.everywhere = 'accepted';
  unfail(run, taken, UNSENT);
  refuseForGood(run, request, unknown, 'unknown-tracking-area', `MME ${request.mme} does not know them`);
  settleReloads(run, vouched);
}

function acceptStop(run: Run, answer: Answer, expectIndications: boolean): void {
  const vouched = vouchedFor(answer);
  const cells = vouched.everywhere ? run.written : subtract(vouched.cells, unknownCells(answer));
  run.written = subtract(run.written, cells);
  run.stale = subtract(run.stale, cells);
  if (vouched.everywhere) run.everywhere = 'no';
  if (!expectIndications) run.confirmed = subtract(run.confirmed, intersect(cells, lingering(run)));
}

function unknownCells({ order, rivals, unknownTais }: Answer): CellSet {
  const sent = unknownTais.filter((tai) => [order, ...rivals].some(({ tais }) => tais.includes(tai)));
  return cellsInTrackingAreas(order.roster, sent);
}

function flagTrackingAreas(delivery: Delivery, { order, rivals, cause, unknownTais }: Answer, now: number): void {
  const { procedure, mme } = order;
  const neverSent = unknownTais.filter((tai) => ![order, ...rivals].some(({ tais }) => tais.includes(tai)));
  if (neverSent.length > 0) {
    const detail = `it names tracking areas as unknown that were not sent: ${listed(neverSent.map(formatTai))}`;
    flag(delivery, { kind: 'faulty-message', mme, detail }, order, now);
  }
  const missed = unknownTais.filter((tai) => !neverSent.includes(tai));
  if (procedure === 'stop' && cause === CAUSE.accepted && missed.length > 0) {
    const detail = `MME ${mme} left tracking areas that it does not know out of a Stop: ${listed(missed.map(formatTai))}`;
    flag(delivery, { kind: 'stop-refused', mme, detail }, order, now);
  }
}
