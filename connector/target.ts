// What an alert asks of one pool, with its cells loaded.

import { periodAt } from '../core/alert/adaptation.ts';
import type { Alert, Broadcast, PoolShare } from '../core/alert/alert.ts';
import { sameBroadcast } from '../core/cbs/serial.ts';
import { intersect, NO_CELLS, overlaps, subtract } from '../core/cells/cell-set.ts';
import { ratOf } from '../core/cells/stations.ts';
import type { Delivery, MovedCells, Target } from '../core/delivery/delivery.ts';
import type { Store } from '../store/store.ts';

export function broadcastsOf(alert: Alert): Broadcast[] {
  return [...alert.broadcasts, ...(alert.triggers ?? [])];
}

/** The other pools of a broadcast that may have cells at this one's base stations. */
export function neighboursOf(pool: string, { area }: Broadcast): PoolShare[] {
  const rat = area.shares.find((share) => share.pool === pool)?.rat;
  return area.shares.filter((share) => share.pool !== pool && (!rat || (share.rat ?? rat) === rat));
}

export async function targetOf(alert: Alert, before: Delivery, store: Store): Promise<Target> {
  const { revision, revisedAt, ending, closure } = alert;
  const isClosed = closure?.revision === revision;
  if (ending) {
    const isFurtherCancel = ending.cause === 'cancelled' && before.revision < revision && !isClosed;
    const stopAgain = isFurtherCancel ? await toStopAgain(alert, before, store) : [];
    return { revision, revisedAt, broadcasts: [], stopAgain, isClosed };
  }
  const here = broadcastsOf(alert).flatMap((broadcast) =>
    broadcast.area.shares.filter((share) => share.pool === before.pool).map((share) => ({ broadcast, share })),
  );
  const broadcasts = await Promise.all(
    here.map(async ({ broadcast, share }) => ({
      broadcast: adapted(broadcast, share, alert),
      roster: await store.sets.getRoster(share.roster),
    })),
  );
  const known = before.runs.find(({ roster }) => roster.cells.length > 0)?.roster.cells[0];
  const elsewhere = broadcastsOf(alert).filter(
    ({ area: { shares } }) =>
      !shares.some(({ pool }) => pool === before.pool) &&
      shares.some(({ rat }) => !rat || (known !== undefined && rat === ratOf(known))),
  );
  const moved = await movedCells(alert, before, broadcasts, store);
  return { revision, revisedAt, broadcasts, moved, elsewhere, isClosed };
}

function adapted(broadcast: Broadcast, share: PoolShare, { broadcasts }: Alert): Broadcast {
  return { ...broadcast, period: periodAt(share, broadcast, broadcasts) };
}

/** A code passes to another alert after its rest, and a Stop under it would then end that one. */
async function toStopAgain(alert: Alert, { runs }: Delivery, { codes }: Store): Promise<Target['stopAgain']> {
  if (runs.some(({ live }) => live)) return [];
  const asked = runs.flatMap((run) => {
    const { messageId, serial, stopUnconfirmed, abandoned } = run;
    const last = broadcastsOf(alert).find((broadcast) => sameBroadcast(broadcast, run));
    const isOwed = last !== undefined || stopUnconfirmed.length + abandoned.length > 0;
    return isOwed ? { messageId, serial, wholeNetwork: last?.area.wholeNetwork } : [];
  });
  const holders = await Promise.all(asked.map((id) => codes.holder(id)));
  return asked.filter((_, i) => (holders[i] ?? alert.id) === alert.id);
}

/** Other pools' cells are loaded only for a broadcast that has lost some of this pool's. */
async function movedCells(
  alert: Alert,
  before: Delivery,
  here: Target['broadcasts'],
  store: Store,
): Promise<MovedCells[]> {
  const moved: MovedCells[] = [];
  for (const broadcast of broadcastsOf(alert)) {
    const run = before.runs.find((known) => sameBroadcast(known, broadcast));
    const wanted = here.find((one) => sameBroadcast(one.broadcast, broadcast))?.roster.cells ?? NO_CELLS;
    const lost = subtract(run?.roster.cells ?? NO_CELLS, wanted);
    if (!run || lost.length === 0) continue;
    for (const share of neighboursOf(before.pool, broadcast)) {
      const { pool, roster } = share;
      const cells = intersect(lost, (await store.sets.getRoster(roster)).cells);
      if (cells.length === 0) continue;
      const other = overlaps(cells, run.written) ? (await store.deliveries.get(alert.id, pool))?.value : undefined;
      // One that is behind may be about to hand the same cells back.
      const theirs = other?.revision === alert.revision ? other.runs.find((one) => sameBroadcast(one, run)) : undefined;
      moved.push({ broadcast: adapted(broadcast, share, alert), pool, cells, accepted: theirs?.accepted ?? NO_CELLS });
    }
  }
  return moved;
}
