// An import can give cells to another pool while they broadcast. A base station may be linked with both pools, and knows
// a broadcast by its serial number alone, so the old pool's Stop would end what the new pool writes. Hence the old pool
// sends none, and lets go of the cells once the new one has accepted them. Where it has sent one all the same, as for a
// new period, that goes in the new pool's log, and the cells are written again.
import { type BroadcastId, sameBroadcast } from '../cbs/serial.ts';
import { type CellSet, intersect, subtract, union } from '../cells/cell-set.ts';
import type { Rat } from '../cells/ids.ts';
import { cellsOfRat } from '../cells/stations.ts';
import type { Delivery, News } from './delivery.ts';
import { markOutOfOrder, unsettle } from './out-of-order.ts';
import type { Procedure, Run, Work } from './run.ts';
import { awaitStop, knownOff } from './stops.ts';

export interface ForeignStop extends BroadcastId, Work {
  readonly kind: 'foreign-stop';
}

/** A write with no area that may have landed after the area had shrunk. It reaches the base stations that pools share. */
export interface ForeignWrite extends BroadcastId, Work {
  readonly kind: 'foreign-write';
  readonly rat: Rat;
}

export type EndedRequest = BroadcastId & Work & { readonly procedure: Procedure };

export function moveOut(run: Run, cells: CellSet, acceptedElsewhere: CellSet): void {
  awaitStop(run, subtract(run.movedOut, cells, run.wanted));
  knownOff(run, cells);
  run.movedOut = cells;
  // A write of ours that is still on its way could land after the new pool's Stop.
  const underWay = run.requests.filter(({ procedure }) => procedure === 'write').map((request) => request.cells);
  const handedOver = subtract(intersect(cells, acceptedElsewhere), run.stale, ...underWay);
  run.written = subtract(run.written, handedOver);
  run.accepted = subtract(run.accepted, handedOver);
  run.confirmed = subtract(run.confirmed, cells);
}

/** The requests that a pass has found to be carried out, or must take to have been. */
export function requestsEnded(before: Delivery, after: Delivery, news: readonly News[]): EndedRequest[] {
  const heard = news.flatMap((item) => ('order' in item ? item.order : []));
  const timedOut = before.runs.flatMap((run) => {
    const { messageId, serial } = run;
    const { requests = [], unanswered = [] } = after.runs.find((other) => sameBroadcast(other, run)) ?? {};
    const lapsed = run.requests.filter(({ id }) => !requests.some((request) => request.id === id));
    const rechecked = run.unanswered?.filter((one) => !unanswered.includes(one)) ?? [];
    return [...lapsed, ...rechecked].map((request) => ({ ...request, messageId, serial }));
  });
  return [...heard, ...timedOut];
}

export function takeForeignStop(run: Run, stop: ForeignStop): void {
  if (!sameBroadcast(run, stop)) return;
  const cells = stop.everywhere ? run.wanted : intersect(run.wanted, stop.cells);
  unsettle(run, { cells, everywhere: stop.everywhere && run.wholeNetwork });
  run.confirmed = subtract(run.confirmed, cells);
}

export function takeForeignWrite(run: Run, write: ForeignWrite): void {
  if (!sameBroadcast(run, write)) return;
  const cells = subtract(cellsOfRat(run.roster.cells, write.rat), run.wanted, run.movedOut);
  markOutOfOrder(run, 'stop', { cells, everywhere: false });
  run.written = union(run.written, cells);
}
