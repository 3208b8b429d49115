// Indications come in any number and order, even before the response, and none is marked as the last.
import { type BroadcastId, sameBroadcast } from '../cbs/serial.ts';
import { type CellSet, cellSet, intersect, subtract, union, unionOfMany } from '../cells/cell-set.ts';
import { cellsOfStation } from '../cells/stations.ts';
import type { Delivery, FaultyMessage, Indication, News, Situation } from './delivery.ts';
import { flag } from './faults.ts';
import { takeOverreach } from './overreach.ts';
import { type PoolLog, refusedSince, withCellsUp } from './pool-log.ts';
import { fail, type Run, unfail } from './run.ts';
import { awaitStop, knownOff } from './stops.ts';

/**
 * The place in the pool's log after which a connector's news of a broadcast must have arisen. The news can be stored
 * long after it was heard, so it does not speak against a failure that comes later in the log.
 */
export function heardAfter({ runs, logPosition }: Delivery, id: BroadcastId, connector: string): number {
  const { writers = [] } = runs.find((run) => sameBroadcast(run, id)) ?? {};
  return (writers.find((writer) => writer.connector === connector) ?? writers.at(-1))?.logPosition ?? logPosition;
}

export function takeIndication(
  delivery: Delivery,
  indication: Indication,
  log: PoolLog,
  { connector, now }: Situation,
): void {
  const run = delivery.runs.find((known) => sameBroadcast(known, indication));
  if (!run) return;
  const cells = intersect(run.roster.cells, indication.cells);
  const empty = cellSet(indication.emptyEnbs.flatMap((enb) => [...cellsOfStation(run.roster.cells, enb)]));
  if (indication.procedure === 'stop') {
    takeOverreach(delivery, run, cells, now);
    // The Stop before a change of timing may be confirmed after the write that follows it.
    const off = subtract(union(cells, empty), run.wanted);
    run.stopped = union(run.stopped, subtract(cells, run.wanted));
    run.confirmed = subtract(run.confirmed, off);
    // Where indications do come, a cell that failed and is silent again is out of service.
    knownOff(run, union(off, run.unscheduled));
    return;
  }
  fail(run, 'empty-enb', subtract(empty, cells, run.confirmed));
  const position = heardAfter(delivery, run, connector);
  const { down } = withCellsUp(log, cells, position);
  // Where the write that was to make up for an event has been refused, news from before that event is no comfort.
  confirm(run, subtract(cells, down), refusedSince(log, position, run));
}

function confirm(run: Run, cells: CellSet, doubted: CellSet): void {
  run.confirmed = union(run.confirmed, subtract(cells, run.stale, doubted));
  // A cell that is scheduled after its Stop was accepted has to be stopped again.
  run.written = union(run.written, cells);
  run.stopped = subtract(run.stopped, cells);
  unfail(run, subtract(cells, doubted));
  awaitStop(run, subtract(cells, run.wanted, run.movedOut));
}

export function takeFaultyMessage(delivery: Delivery, faulty: FaultyMessage, now: number): void {
  const run = delivery.runs.find((known) => sameBroadcast(known, faulty));
  if (run && faulty.hidesCells) run.unreadable = true;
  flag(delivery, { kind: 'faulty-message', mme: faulty.mme, detail: faulty.detail }, faulty, now);
}

/** Joins each series of like indications. One eNB at a time, a country's would cost a pass over its cells each. */
export function joinIndications(news: readonly News[]): News[] {
  const joined: (News | Indication[])[] = [];
  let series: Indication[][] = [];
  for (const item of news) {
    if (item.kind !== 'indication') {
      joined.push(item);
      series = [];
      continue;
    }
    const last = series.findLast(([first]) => first && sameBroadcast(first, item));
    if (last?.[0]?.procedure === item.procedure) {
      last.push(item);
    } else {
      series.push([item]);
      joined.push(series.at(-1) as Indication[]);
    }
  }
  return joined.map((item) => (Array.isArray(item) ? join(item) : item));
}

function join(series: readonly Indication[]): Indication {
  const cells = unionOfMany(series.map((one) => one.cells));
  return { ...(series[0] as Indication), cells, emptyEnbs: series.flatMap((one) => one.emptyEnbs) };
}
