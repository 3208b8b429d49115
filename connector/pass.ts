// One pass over a delivery: read, plan, store. Only what is stored may then be sent.

import { type Alert, isOver, queueOf } from '../core/alert/alert.ts';
import type { CellSet } from '../core/cells/cell-set.ts';
import { type Delivery, type News, newDelivery, type Situation } from '../core/delivery/delivery.ts';
import { heardAfter } from '../core/delivery/indications.ts';
import { requestsEnded } from '../core/delivery/moves.ts';
import { type Plan, plan } from '../core/delivery/plan.ts';
import { eventsSince, eventsTouching, type PoolEvent } from '../core/delivery/pool-log.ts';
import { isFinished, isNear, MAX_DELAY_SECONDS } from '../core/delivery/schedule.ts';
import { readsDifferently, summarise } from '../core/delivery/summary.ts';
import { indicationsIn } from '../core/delivery/verdicts.ts';
import type { Capabilities } from '../core/policy/capabilities.ts';
import { type Stages, stopwatch } from '../core/status/stages.ts';
import { deliveryJob } from '../store/jobs.ts';
import type { Services } from '../store/store.ts';
import { noteEtwsWrites } from './etws.ts';
import { evidenceAfter } from './evidence.ts';
import { noteForeignRequests } from './foreign-requests.ts';
import { keepUnrecorded } from './outbox.ts';
import type { Recorder } from './recorder.ts';
import { targetOf } from './target.ts';

export interface PassInput {
  readonly alertId: string;
  readonly pool: string;
  readonly news: readonly News[];
  situation(): Promise<Situation>;
  readonly capabilities?: Capabilities;
  readonly recorder?: Recorder;
}

export interface Pass extends Plan {
  readonly alert: Alert;
  /** The events of the pool's log that touched this alert. */
  readonly poolEvents: readonly PoolEvent[];
  readonly isNewRevision: boolean;
  readonly plannedAt: number;
  /** Events after this place in the pool's log count as later than the news of this pass. */
  readonly logPositionBefore: number;
  /** The pool's cells that were down. */
  readonly down: CellSet;
  readonly stagesMs: Stages;
  /** Whether the status may read differently now. */
  readonly changed: boolean;
}

/** `raced`: another connector stored the delivery first, so nothing of this pass counts. */
export async function makePass(input: PassInput, services: Services): Promise<Pass | 'raced' | 'no-alert'> {
  const { alertId, pool, news } = input;
  const { store } = services;
  const watch = stopwatch(services.now);
  if (input.capabilities?.etwsDisplaces !== false) await noteEtwsWrites(alertId, pool, news, services);
  const [alert, stored, log] = await Promise.all([
    store.alerts.alert(alertId),
    store.deliveries.get(alertId, pool),
    store.pools.log(pool),
  ]);
  if (!alert?.pools.includes(pool)) return 'no-alert';
  const before = stored?.value ?? newDelivery(alertId, pool);
  // The three reads are not one snapshot. Planning for an older revision than the last would bring it back on air.
  if (alert.revision < before.revision || log.position < before.logPosition) return 'raced';

  const target = await targetOf(alert, before, store);
  const situation = await input.situation();
  watch.lap('load');
  const planned = plan(before, { target, log, news }, situation);
  watch.lap('plan');
  const { delivery } = planned;
  await noteForeignRequests({ alert, pool, target, ended: requestsEnded(before, delivery, news) }, situation, services);
  const learnt = { news, poolEvents: eventsSince(log, before.logPosition) ?? log.recent };
  delivery.evidence = await evidenceAfter(alert, [before, delivery], learnt, situation.now, store);
  if (input.recorder) await keepUnrecorded(planned, input.recorder, situation.now);
  if (!planned.handOver) await queueWake(delivery, alert, services);

  const summary = summarise(delivery, situation.settings, situation.radio);
  // A late answer can reopen an alert that the sweep has closed. The marker is touched on both sides of the
  // write: before it in case we crash, and after it in case we were paused for long enough to be swept again.
  const reopens =
    isOver(alert, situation.now) && stored !== undefined && isFinished(stored.summary) && !isFinished(summary);
  const mark = (): Promise<void> => store.alerts.mark({ alertId, touchedAt: services.now(), messageIds: [] });
  if (reopens) await mark();
  if (!(await store.deliveries.put(delivery, summary, stored))) return 'raced';
  if (reopens) await mark().catch(() => undefined);
  watch.lap('store');

  return {
    ...planned,
    alert,
    isNewRevision: before.revision < alert.revision,
    plannedAt: situation.now,
    logPositionBefore: indicationsIn(news).reduce(
      (least, item) => Math.min(least, heardAfter(before, item, situation.connector)),
      before.logPosition,
    ),
    poolEvents: eventsTouching(before, log),
    down: log.down,
    stagesMs: watch.stagesMs,
    changed: readsDifferently(stored?.summary, summary),
  };
}

/** What falls due within 15 minutes is queued as a delayed job. It comes a little early, and waits out the rest. */
async function queueWake(delivery: Delivery, alert: Alert, { store, now }: Services): Promise<void> {
  const { wakeAt, queuedFor, alertId, pool } = delivery;
  if (wakeAt === undefined || wakeAt === queuedFor || isNear(wakeAt, now())) return;
  const delay = Math.floor((wakeAt - now()) / 1000) - 2;
  if (delay > MAX_DELAY_SECONDS) return;
  try {
    await store.queues[queueOf(alert)].send([deliveryJob(alertId, pool)], delay);
    delivery.queuedFor = wakeAt;
  } catch {
    // With no `queuedFor`, the sweep asks again.
  }
}
