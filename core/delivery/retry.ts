import type { Answer, Delivery, Situation } from './delivery.ts';
import { workDue } from './due.ts';
import { FIRST_TRY, PROCEDURES, type Retry } from './run.ts';

/** Back-off, in response time-outs: with the default of 5 s it doubles from 1 s up to 30 s. */
const FIRST_PAUSE = 0.2;
const LONGEST_PAUSE = 6;

/** After an MME failed: the next one at once, or a pause when the round has tried them all. */
export function afterFailure(retry: Retry, mme: string | undefined, { now, reachable, settings }: Situation): Retry {
  const tried = mme === undefined ? retry.tried : [...new Set([...retry.tried, mme])];
  if (reachable.some((other) => !tried.includes(other))) return { ...retry, tried };
  const pause = Math.min(FIRST_PAUSE * 2 ** retry.failedRounds, LONGEST_PAUSE) * settings.responseTimeoutSeconds;
  return {
    failedRounds: retry.failedRounds + 1,
    tried: [],
    notBefore: now + Math.round(pause * 1000),
    refusals: retry.refusals,
    withoutTais: retry.withoutTais,
    // A peer may have lost requests because they came so fast.
    oneByOne: mme === undefined ? retry.oneByOne : true,
  };
}

/** Work that falls due later starts afresh: with no pause, at the first MME, and with a count of its own. */
export function endNeedlessRetries({ runs }: Delivery, { settings }: Situation): void {
  for (const run of runs) {
    for (const procedure of PROCEDURES) if (!workDue(procedure, run, runs, settings)) run.retry[procedure] = FIRST_TRY;
  }
}

/** As `afterFailure`; and when a round is over, the next tries another batch. */
export function afterRefusal(earlier: Retry, { order, outcome, unknownTais }: Answer, situation: Situation): Retry {
  const retry = afterFailure(earlier, order.mme, situation);
  const isUnknown = outcome === 'unknown-area' || unknownTais.length > 0;
  const withoutTais = (order.procedure === 'stop' && isUnknown && order.tais.length > 0) || undefined;
  return { ...retry, withoutTais, refusals: retry.refusals + (retry.tried.length === 0 ? 1 : 0) };
}
