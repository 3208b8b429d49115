// Queues again whatever is due or unfinished, so that a lost job delays an alert but never loses it.

import pLimit from 'p-limit';
import { type Alert, queueOf } from '../../core/alert/alert.ts';
import { needsJob } from '../../core/delivery/schedule.ts';
import type { DeliverySummary } from '../../core/delivery/summary.ts';
import { isClosable } from '../../core/status/status.ts';
import { reasonOf } from '../../core/words.ts';
import type { Marker } from '../../store/alerts.ts';
import type { Release } from '../../store/codes.ts';
import { deliveryJob, reviewJob } from '../../store/jobs.ts';
import type { Services } from '../../store/store.ts';
import type { Stored } from '../../store/table.ts';
import { follow } from '../intake/follow.ts';
import { type Context, contextOf } from '../intake/places.ts';
import { recordClosure } from '../operate/close.ts';
import { isStandingRefusal } from '../query/refused-changes.ts';
import { queueStalledReports } from '../report/post.ts';

/** Longer than a submit Lambda can live, so that a marker is never taken from an attempt that may yet commit. */
export const MARKER_GRACE_MS = 120_000;

/** What the alerts of one sweep share. */
interface Round extends Services {
  /** No attempt that began before it can still be alive. */
  readonly quietBefore: number;
  logPosition(pool: string): Promise<number>;
  release(release: Release): Promise<void>;
}

/** One alert's failure does not keep the others from being swept, but it does fail the sweep. */
export async function sweep(services: Services): Promise<void> {
  const { store, now } = services;
  const positions = new Map<string, Promise<number>>();
  const logPosition = (pool: string): Promise<number> => {
    const position = positions.get(pool) ?? store.pools.log(pool).then((log) => log.position);
    positions.set(pool, position);
    return position;
  };

  const quietBefore = now() - MARKER_GRACE_MS;
  const round: Round = { ...services, quietBefore, logPosition, release: store.codes.releaser(quietBefore, now()) };
  const [network, open, due] = await Promise.all([
    store.networks.current(),
    store.alerts.markers(),
    store.alerts.dueMarkers(quietBefore + MARKER_GRACE_MS),
  ]);
  const limit = pLimit(8);
  const results = await Promise.allSettled([
    ...[...open, ...due].map((marker) =>
      limit(() => sweepAlert(marker, round, network && contextOf(services, network))),
    ),
    store.alarms.tidy(now(), (notice) => isStandingRefusal(notice, services)),
    queueStalledReports(services),
    store.pools.forgetDeadConnectors(now()),
  ]);
  const reasons = results.flatMap((result) => (result.status === 'rejected' ? [reasonOf(result.reason)] : []));
  if (reasons.length > 0) throw new Error(`${reasons.length} parts of the sweep failed; the first: ${reasons[0]}`);
}

async function sweepAlert(marker: Stored<Marker>, round: Round, context: Context | undefined): Promise<void> {
  const { store } = round;
  const { alertId } = marker.value;
  const deliveries = await store.deliveries.summaries(alertId);
  const alert = await store.alerts.alert(alertId);
  // Whatever keeps it from following, what it has on air must still be looked after.
  const [followed] = await Promise.allSettled([context && follow(alertId, alert, context)]);
  if (followed.status === 'rejected' || !followed.value)
    await tend(marker, alert, deliveries, round, followed.status === 'fulfilled');
  if (followed.status === 'rejected') throw followed.reason;
}

async function tend(
  marker: Stored<Marker>,
  alert: Alert | undefined,
  deliveries: readonly DeliverySummary[],
  round: Round,
  mayClose: boolean,
): Promise<void> {
  const { store, now, quietBefore, logPosition } = round;
  const { alertId, touchedAt, revision, asideUntil } = marker.value;
  const isQuiet = mayClose && touchedAt < quietBefore;
  if (!alert) return isQuiet ? close(marker, undefined, round) : undefined;

  const jobs = [];
  for (const pool of alert.pools) {
    const delivery = deliveries.find((candidate) => candidate.pool === pool);
    if (needsJob(alert, delivery, await logPosition(pool), now())) jobs.push(deliveryJob(alertId, pool));
  }
  await Promise.all([store.queues[queueOf(alert)].send(jobs), store.queues.reviews.send([reviewJob(alertId)])]);
  if (isQuiet && isClosable(alert, deliveries, quietBefore)) return close(marker, alert, round);
  if (asideUntil !== undefined) return store.alerts.putBack(marker);
  // Its last writer has committed, and it is off air. So one more look will do, when every other attempt has ended.
  const isWritten = mayClose && revision !== undefined && revision <= alert.revision;
  if (isWritten && isClosable(alert, deliveries, now())) {
    await store.alerts.setAside(marker, (alert.ending ? touchedAt : now()) + MARKER_GRACE_MS);
  }
}

async function close(marker: Stored<Marker>, alert: Alert | undefined, { store, release }: Round): Promise<void> {
  if (alert) await recordClosure(alert, store);
  const { alertId, messageIds } = marker.value;
  await release({ alertId, messageIds, used: alert?.codes ?? [] });
  await store.alerts.unmark(marker);
}
