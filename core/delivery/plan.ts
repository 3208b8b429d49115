// The one planning function. Start, update, partial stop, cancel, expiry, reload after a restart and recovery
// after a crash are all the same step: compare what should be on air with what may be, and send the difference.

import { sameBroadcast } from '../cbs/serial.ts';
import { takeAnswer } from './answers.ts';
import type { Delivery, News, Order, Situation, Target } from './delivery.ts';
import { holdReplaced } from './etws.ts';
import { reviewFaults } from './faults.ts';
import { joinIndications, takeFaultyMessage, takeIndication } from './indications.ts';
import { issue, putOff, tasksReady } from './orders.ts';
import { takeStray } from './out-of-order.ts';
import { catchUp, type PoolLog } from './pool-log.ts';
import { takeSilence } from './requests.ts';
import { endNeedlessRetries } from './retry.ts';
import { copyRun, type Run } from './run.ts';
import { isOffAir, tallyOf } from './summary.ts';
import { applyTarget } from './target.ts';
import { lapse, nextWake } from './timers.ts';

/** A claim lapses unless it is renewed, which its holder does once this share of it has passed. */
const RENEW_AFTER = 3 / 8;

/** Finished runs are kept a while, for indications that come late. */
const FINISHED_RUNS_KEPT = 8;
/** More, of those with a request that was never answered, or a Stop that was never confirmed. */
const UNSETTLED_RUNS_KEPT = 32;

export interface PlanInput {
  readonly target: Target;
  readonly log: PoolLog;
  readonly news: readonly News[];
}

export interface Plan {
  /** To be stored before any order is sent. */
  readonly delivery: Delivery;
  readonly orders: readonly Order[];
  /** No batch is left for when these have been answered. */
  readonly isAllSent: boolean;
  /** There is work to send, and only another connector can reach the pool. */
  readonly handOver: boolean;
}

export function plan(before: Delivery, { target, log, news }: PlanInput, situation: Situation): Plan {
  const delivery: Delivery = { ...before, runs: before.runs.map(copyRun) };
  for (const item of joinIndications(news)) takeNews(delivery, item, log, situation);
  noteStarts(delivery, before, situation);
  catchUp(delivery, log);
  delivery.runs.forEach(holdReplaced);
  // A run that is about to end keeps this tally as its record.
  recount(delivery);
  applyTarget(delivery, target, log.down, situation);
  lapse(delivery, log, situation);
  delivery.runs.forEach(holdReplaced);
  endNeedlessRetries(delivery, situation);

  const tasks = mayClaim(delivery, situation) ? tasksReady(delivery, situation) : [];
  const isCutOff = tasks.length > 0 && situation.reachable.length === 0;
  const handOver = isCutOff && situation.anotherConnectorReaches;
  if (isCutOff && !handOver) for (const task of tasks) putOff(delivery, task, situation);
  const orders = isCutOff ? [] : tasks.flatMap((task) => issue(delivery, task, target, situation));

  updateClaim(delivery, orders.length > 0, situation);
  recount(delivery);
  reviewFaults(delivery, situation);
  dropOldRuns(delivery, target);
  delivery.wakeAt = handOver
    ? Math.min(before.wakeAt ?? situation.now, situation.now)
    : nextWake(delivery, target, situation);
  const isAllSent = tasks.every(({ run, work }) =>
    orders.some((order) => sameBroadcast(order, run) && order.cells.length >= work.cells.length),
  );
  return { delivery, orders, isAllSent, handOver };
}

function takeNews(delivery: Delivery, news: News, log: PoolLog, situation: Situation): void {
  if (news.kind === 'answer') takeAnswer(delivery, news, log, situation);
  else if (news.kind === 'silence') takeSilence(delivery, news, situation);
  else if (news.kind === 'stray') takeStray(delivery, news);
  else if (news.kind === 'indication') takeIndication(delivery, news, log, situation);
  else takeFaultyMessage(delivery, news, situation.now);
}

/** A run that was under way before these times were kept gets none. */
function noteStarts({ runs }: Delivery, before: Delivery, { now }: Situation): void {
  for (const run of runs) {
    const earlier = before.runs.find((one) => sameBroadcast(one, run));
    if (run.accepted.length > 0 && !earlier?.accepted.length) run.acceptedAt ??= now;
    if (run.confirmed.length > 0 && !earlier?.confirmed.length) run.startedAt ??= now;
  }
}

function recount({ runs }: Delivery): void {
  for (const run of runs) if (run.live) run.tally = tallyOf(run);
}

/** A newer revision takes a claim over, so that a Cancel never waits for the connector that sent the Alert. */
function mayClaim({ claim, revision }: Delivery, { connector }: Situation): boolean {
  return claim === undefined || claim.by === connector || claim.revision < revision;
}

function updateClaim(delivery: Delivery, isSending: boolean, { connector, now, settings }: Situation): void {
  const { claim, revision, runs } = delivery;
  if (!isSending && claim?.by !== connector) return;
  const isWaiting = runs.some(({ requests }) => requests.some((r) => r.open && r.connector === connector));
  if (!isWaiting) delivery.claim = undefined;
  else if (isSending || !claim || claim.renewAt <= now) {
    const span = settings.claimSeconds * 1000;
    delivery.claim = { by: connector, revision, renewAt: now + Math.round(RENEW_AFTER * span), until: now + span };
  }
}

function dropOldRuns(delivery: Delivery, target: Target): void {
  const finished = delivery.runs.filter(
    (run) =>
      !run.live &&
      isOffAir(run) &&
      run.requests.length === 0 &&
      !target.broadcasts.some(({ broadcast }) => sameBroadcast(broadcast, run)),
  );
  // The last broadcasts of an alert that has ended stay, as its status is made of their tallies.
  if (target.broadcasts.length === 0) return;
  const isUnsettled = (run: Run): boolean =>
    Boolean(run.unanswered?.length) || (run.indications && run.stopUnconfirmed.length > 0);
  const dropped = [
    ...finished.filter((run) => !isUnsettled(run)).slice(0, -FINISHED_RUNS_KEPT),
    ...finished.filter(isUnsettled).slice(0, -UNSETTLED_RUNS_KEPT),
  ];
  delivery.runs = delivery.runs.filter((run) => !dropped.includes(run));
}
