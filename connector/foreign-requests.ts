// Tells other pools of the requests that may have reached their cells. See core/delivery/moves.ts.
import { type Alert, type Broadcast, hasExpired } from '../core/alert/alert.ts';
import { sameBroadcast, sameCode } from '../core/cbs/serial.ts';
import { intersect, NO_CELLS, union } from '../core/cells/cell-set.ts';
import { LTE_RADIO } from '../core/cells/stations.ts';
import { capabilitiesIn, type Situation, type Target } from '../core/delivery/delivery.ts';
import type { EndedRequest } from '../core/delivery/moves.ts';
import { appendEvents, type PoolEvent } from '../core/delivery/pool-log.ts';
import { deliveryJob } from '../store/jobs.ts';
import type { Services } from '../store/store.ts';
import { broadcastsOf, neighboursOf } from './target.ts';

export interface Ended {
  readonly alert: Alert;
  readonly pool: string;
  readonly target: Target;
  readonly ended: readonly EndedRequest[];
}

type Note = readonly [pool: string, event: PoolEvent];

/** Before the delivery is stored: after a crash in between, the next pass finds the same requests. */
export async function noteForeignRequests(pass: Ended, situation: Situation, { store }: Services): Promise<void> {
  const { alert } = pass;
  const standing = alert.ending ? [] : broadcastsOf(alert).filter((one) => !hasExpired(one, situation.now));
  const notes = standing.flatMap((one) => [...stopsOf(one, pass, situation), ...writesOf(one, pass, situation)]);
  for (const [pool, event] of notes) {
    await store.pools.changeLog(pool, (log) => appendEvents(log, [event]));
    // The sweep makes up for a job that is lost.
    await store.queues.urgent.send([deliveryJob(alert.id, pool)]).catch(() => undefined);
  }
}

/** A request with no area reaches every base station that such a peer is linked with, and our list cannot say which. */
const passesOn = (situation: Situation): boolean => capabilitiesIn(situation).cellsNamedIn === 'indications';

function stopsOf(broadcast: Broadcast, { pool, target, ended }: Ended, situation: Situation): Note[] {
  const { messageId, serial } = broadcast;
  // Where cells replace texts, a Stop of the earlier one follows a late write of it, which has displaced this one.
  const replaces = situation.settings.textUpdate === 'replace';
  const own = ended
    .filter(({ procedure }) => procedure === 'stop')
    .filter((stop) => sameBroadcast(stop, broadcast) || (replaces && stop.everywhere && sameCode(stop, broadcast)));
  const everywhere = passesOn(situation) && own.some((stop) => stop.everywhere);
  return (own.length > 0 ? neighboursOf(pool, broadcast) : []).flatMap((share): Note[] => {
    const moved = target.moved?.find((one) => sameBroadcast(one.broadcast, broadcast) && one.pool === share.pool);
    const cells = union(...own.map((stop) => intersect(stop.cells, moved?.cells ?? NO_CELLS)));
    return cells.length > 0 || everywhere
      ? [[share.pool, { kind: 'foreign-stop', messageId, serial, cells, everywhere }]]
      : [];
  });
}

function writesOf(broadcast: Broadcast, { alert, pool, ended }: Ended, situation: Situation): Note[] {
  const { messageId, serial, area } = broadcast;
  const isWide = (one: EndedRequest): boolean =>
    one.procedure === 'write' && one.everywhere && sameBroadcast(one, broadcast);
  if (area.wholeNetwork || !passesOn(situation) || !ended.some(isWide)) return [];
  const { rat } = situation.radio ?? LTE_RADIO;
  const event = { kind: 'foreign-write', messageId, serial, cells: NO_CELLS, everywhere: true, rat } as const;
  return alert.pools.flatMap((other): Note[] => (other === pool ? [] : [[other, event]]));
}
