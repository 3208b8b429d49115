// What a response does to a run.
import { sameBroadcast } from '../cbs/serial.ts';
import { type CellSet, intersect, overlaps, subtract, union } from '../cells/cell-set.ts';
import { formatTai } from '../cells/ids.ts';
import { cellsInTrackingAreas } from '../cells/roster.ts';
import { listed } from '../words.ts';
import { type Answer, capabilitiesIn, type Delivery, type Situation } from './delivery.ts';
import { flag } from './faults.ts';
import { takeIndication } from './indications.ts';
import { assumeCarriedOut } from './out-of-order.ts';
import type { PoolLog } from './pool-log.ts';
import { refuseForGood, takeRefusals } from './refusals.ts';
import { forget, recall } from './requests.ts';
import { afterRefusal } from './retry.ts';
import {
  FIRST_TRY,
  lingering,
  type Request,
  type Run,
  runOf,
  settleReloads,
  UNSENT,
  unfail,
  type Work,
} from './run.ts';
import { knownOff } from './stops.ts';
import { confirmationIn, isReplacement, readVerdicts } from './verdicts.ts';

export function takeAnswer(delivery: Delivery, answer: Answer, log: PoolLog, situation: Situation): void {
  const { order, rivals } = answer;
  const run = runOf(delivery.runs, order);
  const request = recall(run, order);
  forget(run, request);
  run.silent = run.silent.filter((other) => other !== order.mme);
  flagTrackingAreas(delivery, answer, situation);

  if (answer.outcome === 'mixed') takeMixed(delivery, run, request);
  const { done } = readVerdicts(answer);
  if (done && request.outOfOrder) assumeCarriedOut(delivery, run, request);
  else if (done) accept(delivery, run, request, answer, done, situation);
  if (isReplacement(answer)) endEarlierText(delivery, answer, request.outOfOrder ? undefined : done);
  else if (!request.outOfOrder) takeRefusals(delivery, run, request, answer, situation);
  if (!done) return;

  const confirmation = confirmationIn(answer);
  if (confirmation && !request.outOfOrder) takeIndication(delivery, confirmation, log, situation);
  // The acceptance may be a rival's, and one that is past its last chance has no timer left to land it.
  for (const rival of rivals.map((other) => recall(run, other))) {
    if (rival.outOfOrder && !run.requests.includes(rival)) assumeCarriedOut(delivery, run, rival);
  }
}

/** Any of its batches may have been carried out. Sent one by one, each gets an answer of its own. */
function takeMixed(delivery: Delivery, run: Run, request: Request): void {
  const { procedure } = request;
  if (request.outOfOrder) assumeCarriedOut(delivery, run, request);
  run.retry[procedure] = { ...run.retry[procedure], oneByOne: true };
}

function accept(
  delivery: Delivery,
  run: Run,
  request: Request,
  answer: Answer,
  done: Work,
  situation: Situation,
): void {
  const { procedure, mme, indications } = answer.order;
  const expectIndications = indications && answer.outcome === 'accepted';
  const unknown = unknownCells(answer);
  delivery.via = mme;
  if (expectIndications || (indications && procedure === 'stop')) {
    run.indicationsDue[procedure] = situation.now + situation.settings.indicationTimeoutSeconds * 1000;
  }
  if (procedure === 'write') {
    acceptWrite(run, { ...done, cells: subtract(done.cells, unknown) }, expectIndications);
    const detail = `${capabilitiesIn(situation).peerName} ${mme} does not know them`;
    refuseForGood(run, request, intersect(done.cells, unknown), 'unknown-tracking-area', detail);
    settleReloads(run, done);
  } else {
    const refused = readVerdicts(answer).refusals.map(({ cells }) => cells);
    const cells = done.everywhere ? subtract(run.written, ...refused) : subtract(done.cells, unknown);
    acceptStop(run, { ...done, cells }, expectIndications);
    // A peer that answers for its cells is the one that broadcasts.
    if (capabilitiesIn(situation).cellsNamedIn === 'reply') knownOff(run, cells);
  }
  // The peer has said that it did not pass the Stop on there, so those cells may still broadcast.
  const isLeftOnAir = procedure === 'stop' && overlaps(unknown, run.written);
  const { withoutTais, oneByOne } = run.retry[procedure];
  const nextBatch = { ...FIRST_TRY, withoutTais, oneByOne };
  run.retry[procedure] = isLeftOnAir ? afterRefusal(run.retry.stop, answer, situation) : nextBatch;
}

function acceptWrite(run: Run, { cells, everywhere }: Work, expectIndications: boolean): void {
  const taken = intersect(run.roster.cells, cells);
  run.accepted = union(run.accepted, taken);
  run.refused = subtract(run.refused, taken);
  if (expectIndications) run.awaited = union(run.awaited, taken);
  if (everywhere) run.everywhere = 'accepted';
  unfail(run, taken, UNSENT);
}

function acceptStop(run: Run, { cells, everywhere }: Work, expectIndications: boolean): void {
  run.written = subtract(run.written, cells);
  run.stale = subtract(run.stale, cells);
  if (everywhere) run.everywhere = 'no';
  if (!expectIndications) run.confirmed = subtract(run.confirmed, intersect(cells, lingering(run)));
}

/** The earlier text is off air where a replacement was `done`. In its other cells it is stopped, and the new one then written. */
function endEarlierText({ runs }: Delivery, { order, rivals }: Answer, done: Work | undefined): void {
  for (const { messageId, cells, everywhere, write } of [order, ...rivals]) {
    const old = runs.find((run) => sameBroadcast(run, { messageId, serial: write?.replaces ?? -1 }));
    if (!old || old.live) continue;
    old.accepted = subtract(old.accepted, cells);
    if (everywhere && old.everywhere === 'accepted') old.everywhere = 'written';
    if (!done) continue;
    acceptStop(old, done, false);
    knownOff(old, done.cells);
  }
}

function unknownCells({ order, rivals, unknownTais }: Answer): CellSet {
  const sent = unknownTais.filter((tai) => [order, ...rivals].some(({ tais }) => tais.includes(tai)));
  return cellsInTrackingAreas(order.roster, sent);
}

function flagTrackingAreas(delivery: Delivery, answer: Answer, situation: Situation): void {
  const { order, rivals, outcome, unknownTais } = answer;
  const { procedure, mme } = order;
  const { now } = situation;
  const neverSent = unknownTais.filter((tai) => ![order, ...rivals].some(({ tais }) => tais.includes(tai)));
  if (neverSent.length > 0) {
    const detail = `it names tracking areas as unknown that were not sent: ${listed(neverSent.map(formatTai))}`;
    flag(delivery, { kind: 'faulty-message', mme, detail }, order, now);
  }
  const missed = unknownTais.filter((tai) => !neverSent.includes(tai));
  if (procedure === 'stop' && outcome === 'accepted' && missed.length > 0) {
    const detail = `${capabilitiesIn(situation).peerName} ${mme} left tracking areas that it does not know out of a Stop: ${listed(missed.map(formatTai))}`;
    flag(delivery, { kind: 'stop-refused', mme, detail }, order, now);
  }
}
