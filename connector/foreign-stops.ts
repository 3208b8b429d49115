// Tells other pools of the Stops that may have reached their cells. See core/delivery/moves.ts.
import { type Alert, hasExpired } from '../core/alert/alert.ts';
import { type BroadcastId, sameBroadcast, sameCode } from '../core/cbs/serial.ts';
import { intersect, NO_CELLS, union } from '../core/cells/cell-set.ts';
import { capabilitiesIn, type Situation, type Target } from '../core/delivery/delivery.ts';
import { appendEvents } from '../core/delivery/pool-log.ts';
import type { Work } from '../core/delivery/run.ts';
import { deliveryJob } from '../store/jobs.ts';
import type { Services } from '../store/store.ts';
import { broadcastsOf, neighboursOf } from './target.ts';

export interface EndedStops {
  readonly alert: Alert;
  readonly pool: string;
  readonly target: Target;
  readonly stops: readonly (BroadcastId & Work)[];
}

/** Before the delivery is stored: after a crash in between, the next pass finds the same Stops. */
export async function noteForeignStops(
  { alert, pool, target, stops }: EndedStops,
  situation: Situation,
  { store }: Services,
): Promise<void> {
  const passesOn = capabilitiesIn(situation).cellsNamedIn === 'indications';
  const replaces = situation.settings.textUpdate === 'replace';
  for (const broadcast of alert.ending ? [] : broadcastsOf(alert)) {
    // Where cells replace texts, a Stop of the earlier one follows a late write of it, which has displaced this one.
    const own = stops.filter(
      (stop) => sameBroadcast(stop, broadcast) || (replaces && stop.everywhere && sameCode(stop, broadcast)),
    );
    if (own.length === 0 || hasExpired(broadcast, situation.now)) continue;
    const { messageId, serial } = broadcast;
    // A Stop with no area reaches every base station that the peer is linked with, and our list cannot say which.
    const everywhere = passesOn && own.some((stop) => stop.everywhere);
    for (const share of neighboursOf(pool, broadcast)) {
      const moved = target.moved?.find((one) => sameBroadcast(one.broadcast, broadcast) && one.pool === share.pool);
      const cells = union(...own.map((stop) => intersect(stop.cells, moved?.cells ?? NO_CELLS)));
      if (cells.length === 0 && !everywhere) continue;
      await store.pools.changeLog(share.pool, (log) =>
        appendEvents(log, [{ kind: 'foreign-stop', messageId, serial, cells, everywhere }]),
      );
      // The sweep makes up for a job that is lost.
      await store.queues.urgent.send([deliveryJob(alert.id, share.pool)]).catch(() => undefined);
    }
  }
}
