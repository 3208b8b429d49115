// What has happened to a pool's cells, whatever the alert. It is stored before it is acted on, and each
// delivery keeps its place in it, so no crash can lose a restart or apply a failure out of order.

import { type BroadcastId, sameBroadcast } from '../cbs/serial.ts';
import { type CellSet, intersect, NO_CELLS, overlaps, subtract, union } from '../cells/cell-set.ts';
import type { Tai } from '../cells/ids.ts';
import { type Station, sameStation } from '../cells/stations.ts';
import type { Delivery } from './delivery.ts';
import { type EtwsWrite, takeEtwsWrite } from './etws.ts';
import { type ForeignStop, type ForeignWrite, takeForeignStop, takeForeignWrite } from './moves.ts';
import { unsettle } from './out-of-order.ts';
import { fail, type Run, resetRetries, unfail } from './run.ts';
import { knownOff } from './stops.ts';

export type PoolEvent =
  | { readonly kind: 'restart'; readonly enb?: Station; readonly cells: CellSet; readonly tais: readonly Tai[] }
  | { readonly kind: 'failure'; readonly cells: CellSet }
  | EtwsWrite
  | ForeignStop
  | ForeignWrite
  /**
   * A connector's first link came up. `blind`: no other had one, so the peers may have dropped reports. `retriesFailed`:
   * its protocol does not write to failed cells, whose restart may be one of those.
   */
  | { readonly kind: 'reconnect'; readonly blind: boolean; readonly retriesFailed?: boolean };

export interface PoolLog {
  /** How many events there have ever been. */
  readonly position: number;
  readonly recent: readonly PoolEvent[];
  /** Reported as failed, and not since as restarted. */
  readonly down: CellSet;
  /** The peers that have ever sent an indication. */
  readonly indicating?: readonly string[];
}

export const EMPTY_POOL_LOG: PoolLog = { position: 0, recent: [], down: NO_CELLS };

/** A delivery that falls further behind, or has more eNBs to reload, writes all its cells again. */
const EVENTS_KEPT = 64;

export function appendEvents(log: PoolLog, events: readonly PoolEvent[]): PoolLog {
  const down = events.reduce((cells, event) => {
    if ('serial' in event) return cells;
    if (event.kind === 'reconnect') return event.blind && event.retriesFailed ? NO_CELLS : cells;
    return event.kind === 'failure' ? union(cells, event.cells) : subtract(cells, event.cells);
  }, log.down);
  return {
    ...log,
    position: log.position + events.length,
    recent: [...log.recent, ...events].slice(-EVENTS_KEPT),
    down,
  };
}

/** The events after a position. Nothing, when the log no longer holds them all. */
export function eventsSince(log: PoolLog, position: number): readonly PoolEvent[] | undefined {
  const missed = log.position - position;
  return missed > log.recent.length ? undefined : log.recent.slice(log.recent.length - missed);
}

/** The log less the down cells that an indication has confirmed, but for any that failed after `position`. */
export function withCellsUp(log: PoolLog, confirmed: CellSet, position: number): PoolLog {
  const since = eventsSince(log, position);
  if (!since) return log;
  const failed = since.flatMap((event) => (event.kind === 'failure' ? [event.cells] : []));
  return { ...log, down: subtract(log.down, subtract(confirmed, ...failed)) };
}

/** The cells that a restart or another pool's Stop has taken off air after a position, and whose write is now refused. */
export function refusedSince(log: PoolLog, position: number, run: Run): CellSet {
  const undone = (eventsSince(log, position) ?? []).map((event) => {
    if (event.kind === 'foreign-stop' && sameBroadcast(event, run)) return event.everywhere ? run.refused : event.cells;
    return event.kind === 'restart' ? event.cells : NO_CELLS;
  });
  return union(...undone.map((cells) => intersect(run.refused, cells)));
}

export function catchUp(delivery: Delivery, log: PoolLog): void {
  const events = eventsSince(log, delivery.logPosition);
  delivery.logPosition = Math.max(log.position, delivery.logPosition);
  for (const run of delivery.runs) {
    for (const event of events ?? []) takeEvent(run, event);
    if (events && run.reloads.length <= EVENTS_KEPT) continue;
    takeEvent(run, { kind: 'reconnect', blind: true });
    unfail(run, run.wanted, ['cell-failure']);
    takeEvent(run, { kind: 'failure', cells: log.down });
  }
}

function takeEvent(run: Run, event: PoolEvent): void {
  if (event.kind === 'etws') {
    takeEtwsWrite(run, event);
    return;
  }
  if (event.kind === 'foreign-stop') {
    takeForeignStop(run, event);
    return;
  }
  if (event.kind === 'foreign-write') {
    takeForeignWrite(run, event);
    return;
  }
  if (event.kind !== 'reconnect') knownOff(run, event.cells);
  if (event.kind === 'failure') {
    run.confirmed = subtract(run.confirmed, event.cells);
    fail(run, 'cell-failure', event.cells);
    return;
  }
  if (event.kind === 'reconnect') {
    resetRetries(run);
    if (!run.live) return;
    unsettle(run, { cells: run.wanted, everywhere: run.wholeNetwork });
    run.reloads = [];
    if (run.everywhere === 'refused') run.everywhere = 'no';
    // A cell that failed stays so, though we may have missed its restart: the new write's indications will tell.
    if (event.blind) run.confirmed = subtract(run.confirmed, run.wanted);
    if (event.blind && event.retriesFailed) unfail(run, run.wanted, ['cell-failure']);
    return;
  }

  run.confirmed = subtract(run.confirmed, event.cells);
  const cells = run.wholeNetwork ? event.cells : intersect(event.cells, run.wanted);
  if (cells.length === 0) return;
  // To a broadcast, a restart is a Stop that nobody sent: it also undoes a write that is on its way.
  unsettle(run, { cells, everywhere: false });
  unfail(run, cells);
  const { enb: station } = event;
  if (!station) return;
  // Each MME of a pool may report the one restart.
  const isSameEnb = ({ enb }: { enb: Station }): boolean => sameStation(enb, station);
  const all = union(cells, ...run.reloads.filter(isSameEnb).map((reload) => reload.cells));
  run.reloads = [...run.reloads.filter((reload) => !isSameEnb(reload)), { enb: station, cells: all, tais: event.tais }];
}

/** The events that a delivery has yet to take in, and that concern what it has on air. */
export function eventsTouching({ runs, logPosition }: Delivery, log: PoolLog): PoolEvent[] {
  const live = runs.filter((run) => run.live);
  if (live.length === 0) return [];
  const isOfOurs = (id: BroadcastId): boolean => runs.some((run) => sameBroadcast(run, id));
  const events = (eventsSince(log, logPosition) ?? log.recent).filter((event) =>
    event.kind === 'etws' ? !isOfOurs(event) : !('serial' in event) || isOfOurs(event),
  );
  return events.filter(
    (event) =>
      event.kind === 'reconnect' ||
      event.kind === 'foreign-stop' ||
      event.kind === 'foreign-write' ||
      live.some((run) => run.wholeNetwork || overlaps(event.cells, run.wanted)),
  );
}
