// A request is stored as open before it is sent. Unanswered, it is given up but kept, as it may yet be carried
// out. At its last chance it lapses. An answer ends it at any stage.
import { hasExpired } from '../alert/alert.ts';
import { NO_CELLS, subtract } from '../cells/cell-set.ts';
import { joinRosters } from '../cells/roster.ts';
import type { Settings } from '../policy/config.ts';
import type { Delivery, Order, Silence, Situation } from './delivery.ts';
import { isNeeded } from './due.ts';
import { flag } from './faults.ts';
import { assumeCarriedOut } from './out-of-order.ts';
import { afterFailure } from './retry.ts';
import { type Request, type Run, runOf, UNSENT, unfail } from './run.ts';
import { keepUnanswered } from './unanswered.ts';

/** More than can be sent in the minute for which a connector remembers a request. */
const LAPSED_KEPT = 16;

/** One more time-out after its own. From then on a request is unlikely to take effect. */
export function lastChance({ deadline }: Request, settings: Settings): number {
  return deadline + settings.responseTimeoutSeconds * 1000;
}

/** What is stored of an order. If nothing is, it may be out of order with any other. */
export function recall(run: Run, order: Order): Request {
  run.roster = joinRosters(order.roster, run.roster);
  const { id, procedure, mme, connector, cells, everywhere, timing, deadline } = order;
  const stored = [...run.requests, ...run.lapsed].find((request) => request.id === id);
  if (stored) return stored;
  return {
    id,
    procedure,
    mme,
    connector,
    cells,
    everywhere,
    timing,
    deadline,
    firstFor: NO_CELLS,
    open: false,
    outOfOrder: true,
  };
}

export function forget(run: Run, { id }: Request): void {
  run.requests = run.requests.filter((other) => other.id !== id);
  run.lapsed = run.lapsed.filter((other) => other.id !== id);
}

export function takeSilence(delivery: Delivery, { order, why }: Silence, situation: Situation): void {
  const run = runOf(delivery.runs, order);
  const request = recall(run, order);
  // A paused connector has sent it after its last chance, so it may be on air now, and may still get there.
  if (request.outOfOrder && !run.requests.includes(request)) assumeCarriedOut(delivery, run, request);
  giveUpOn(run, request, situation.now);
  if (request.open && why !== undefined) blame(delivery, run, request, why, situation);
}

export function giveUpOn(run: Run, request: Request, now: number): void {
  forget(run, request);
  run.requests = [...run.requests, { ...request, open: false, deadline: Math.max(request.deadline, now) }];
  if (request.procedure === 'stop') return;
  run.suspects = [...new Set([...run.suspects, request.mme])];
  unfail(run, subtract(request.cells, run.refused), UNSENT);
}

export function lapseRequests(delivery: Delivery, run: Run, { now, settings }: Situation): void {
  // One at a time, since one that lands may put the next out of order.
  const next = (): Request | undefined => run.requests.find((request) => lastChance(request, settings) <= now);
  for (let request = next(); request; request = next()) {
    forget(run, request);
    keepUnanswered(run, request, now);
    if (request.outOfOrder) assumeCarriedOut(delivery, run, request);
    else run.lapsed = [...run.lapsed, { ...request, firstFor: NO_CELLS }].slice(-LAPSED_KEPT);
  }
}

function blame(delivery: Delivery, run: Run, request: Request, why: string, situation: Situation): void {
  const { procedure, mme } = request;
  const needed = isNeeded(request, run, delivery.runs, situation.settings);
  if (needed) run.retry[procedure] = afterFailure(run.retry[procedure], mme, situation);
  // A request that a late answer has made needless says nothing against its MME, which did answer.
  else if (delivery.via === mme) return;
  run.silent = [...new Set([...run.silent, mme])];
  flag(delivery, { kind: 'no-response', mme, detail: `a ${procedure} request ${why}` }, run, situation.now);
}

/**
 * Guards are checked again just before sending, as any time may have passed since planning. Once a request's wait is
 * over, another connector may have carried on, and sent its opposite.
 */
export function isStillGood({ write, deadline }: Order, now: number, goodUntil = deadline): boolean {
  return now < Math.max(deadline, goodUntil) && !(write && hasExpired(write.broadcast, now));
}
