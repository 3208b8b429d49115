// A delivery in plain numbers, stored beside it, so that a status never has to load a set of cells.

import type { BroadcastId } from '../cbs/serial.ts';
import { intersect, subtract, union } from '../cells/cell-set.ts';
import { formatCell, formatEnb, formatTai } from '../cells/ids.ts';
import { trackingAreasOf } from '../cells/roster.ts';
import { LTE_RADIO, type Radio, ratOf, stationOf } from '../cells/stations.ts';
import { digestOf } from '../digest.ts';
import type { Settings } from '../policy/config.ts';
import type { Delivery, Fault } from './delivery.ts';
import { unsettled, workDue } from './due.ts';
import { failedCells, lingering, mayBeOnAirEverywhere, type Run, type Tally } from './run.ts';
import { unconfirmedStops } from './stops.ts';
import { nextRecheck } from './unanswered.ts';

/** `uncertain`: every MME has been tried, and the cells may or may not broadcast. */
export type Progress = 'done' | 'pending' | 'uncertain';

export interface RunSummary extends BroadcastId, Tally, Pick<Run, 'acceptedAt' | 'startedAt'> {
  readonly live: boolean;
  readonly write: Progress;
  readonly stop: Progress;
  /** Cells that confirmed a Stop. */
  readonly stopped: number;
  /** Cells whose Stop nobody confirmed, if there are any. */
  readonly stopUnconfirmed?: number;
  /** No Stop is due, and no write is on its way. */
  readonly offAir: boolean;
}

export interface Sample {
  readonly count: number;
  /** The first of them. */
  readonly ids: readonly string[];
}

export interface FaultSummary extends Omit<Fault, 'roster'> {
  readonly cells: Sample;
  /** Present when the cells are NR cells, and `enbs` therefore gNBs. */
  readonly rat?: 'nr';
  readonly enbs: Sample;
  readonly trackingAreas: Sample;
}

export interface DeliverySummary extends Pick<Delivery, 'pool' | 'revision' | 'logPosition' | 'wakeAt' | 'queuedFor'> {
  /** When what an unanswered request may have undone is next made up for. */
  readonly recheckAt?: number;
  /** Those of all its runs, each cell once. */
  readonly stopUnconfirmed?: number;
  /** The time for their indications has yet to run out. */
  readonly confirmingStop?: true;
  readonly runs: readonly RunSummary[];
  readonly faults: readonly FaultSummary[];
}

const SAMPLE_SIZE = 100;

export function sampleOf<T>(items: ArrayLike<T>, format: (item: T) => string): Sample {
  const ids = Array.from({ length: Math.min(items.length, SAMPLE_SIZE) }, (_, i) => format(items[i] as T));
  return { count: items.length, ids };
}

export function tallyOf(run: Run): Tally {
  const confirmed = intersect(run.wanted, run.confirmed).length;
  return { requested: run.wanted.length, confirmed, failed: failedCells(run).length };
}

export function isOffAir(run: Run): boolean {
  const mayLand = run.requests.some(({ procedure }) => procedure === 'write');
  return run.written.length + run.confirmed.length === 0 && !mayBeOnAirEverywhere(run) && !mayLand;
}

export function summarise(delivery: Delivery, settings: Settings, radio: Radio = LTE_RADIO): DeliverySummary {
  const { pool, revision, logPosition, wakeAt, queuedFor } = delivery;
  const runs = delivery.runs.map((run) => ({
    messageId: run.messageId,
    serial: run.serial,
    live: run.live,
    acceptedAt: run.acceptedAt,
    startedAt: run.startedAt,
    ...run.tally,
    stopped: run.stopped.length,
    stopUnconfirmed: unconfirmedStops(run).length || undefined,
    write: writeProgress(run),
    stop: stopProgress(run, delivery, settings),
    offAir: isOffAir(run),
  }));
  const faults = delivery.faults.map((fault) => summariseFault(fault, settings, radio));
  // While an alert goes on, the cells of its earlier texts count only if they were asked to confirm.
  const counted = delivery.runs.some(({ live }) => live)
    ? delivery.runs.filter((run) => run.indications)
    : delivery.runs;
  const stopUnconfirmed = union(...counted.map(unconfirmedStops)).length || undefined;
  const confirmingStop = delivery.runs.some((run) => run.indicationsDue.stop !== undefined) || undefined;
  return {
    pool,
    revision,
    logPosition,
    wakeAt,
    queuedFor,
    recheckAt: nextRecheck(delivery),
    stopUnconfirmed,
    confirmingStop,
    runs,
    faults,
  };
}

function writeProgress(run: Run): Progress {
  const isEverywhereOpen = run.wholeNetwork && (run.everywhere === 'written' || run.everywhere === 'stale');
  const failed = failedCells(run);
  const isOpen = subtract(unsettled(run), failed).length > 0 || (isEverywhereOpen && failed.length === 0);
  if (!isOpen) return run.indicationsDue.write === undefined ? 'done' : 'pending';
  const { write, stop } = run.retry;
  return write.failedRounds > 0 || (run.stale.length > 0 && stop.failedRounds > 0) ? 'uncertain' : 'pending';
}

function stopProgress(run: Run, { runs }: Delivery, settings: Settings): Progress {
  if (workDue('stop', run, runs, settings)) return run.retry.stop.failedRounds > 0 ? 'uncertain' : 'pending';
  return lingering(run).length > 0 ? 'pending' : 'done';
}

function summariseFault({ roster, ...fault }: Fault, { enbKind }: Settings, radio: Radio): FaultSummary {
  const enbs = new Set(Array.from(roster.cells, (cell) => formatEnb(stationOf(cell, enbKind, radio))));
  return {
    ...fault,
    cells: sampleOf(roster.cells, formatCell),
    ...(roster.cells.some((cell) => ratOf(cell) === 'nr') && { rat: 'nr' }),
    enbs: sampleOf([...enbs], String),
    trackingAreas: sampleOf(trackingAreasOf(roster), formatTai),
  };
}

/** Whether alarms or reports may have to change. More confirmations alone change neither. */
export function readsDifferently(before: DeliverySummary | undefined, after: DeliverySummary): boolean {
  const gist = ({ revision, runs, faults }: DeliverySummary): string =>
    digestOf([
      revision,
      runs.map(({ live, write, stop, failed, offAir }) => [live, write, stop, failed, offAir]),
      faults.map(({ kind, since, endedAt, occurrences, cells }) => [kind, since, endedAt, occurrences, cells.count]),
    ]);
  return !before || gist(before) !== gist(after);
}
