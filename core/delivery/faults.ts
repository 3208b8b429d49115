// What has gone wrong with a delivery. A fault stays on record after it ends, so that one that comes and
// goes between two looks is still told.
import type { BroadcastId } from '../cbs/serial.ts';
import { type CellSet, NO_CELLS } from '../cells/cell-set.ts';
import { EMPTY_ROSTER, joinRosters, restrict } from '../cells/roster.ts';
import { type Delivery, type Fault, type FaultKind, INCIDENTS, type Situation } from './delivery.ts';
import { workDue } from './due.ts';
import { type Run, unaccounted } from './run.ts';

export function isIncident(kind: string): boolean {
  return INCIDENTS.some((incident) => incident === kind);
}

/** The faults that can keep an ended alert open for ever. */
export const LASTING_FAULTS: readonly string[] = ['stop-refused', 'stop-unconfirmed', 'out-of-reach', 'no-response'];

type Finding = Pick<Fault, 'kind' | 'mme' | 'detail'>;

/** There is one record for each kind and MME, so they do not pile up. */
export function flag(delivery: Delivery, finding: Finding, { messageId, serial }: BroadcastId, now: number): void {
  const earlier = delivery.faults.find(({ kind, mme }) => kind === finding.kind && mme === finding.mme);
  const going = earlier?.endedAt === undefined ? earlier : undefined;
  const fault: Fault = {
    ...finding,
    messageId,
    serial,
    roster: going?.roster ?? EMPTY_ROSTER,
    since: going?.since ?? now,
    occurrences: (going?.occurrences ?? 0) + 1,
  };
  delivery.faults = [...delivery.faults.filter((other) => other !== earlier), fault];
}

/** For a fault that lasts, and is not counted again while it does. */
export function flagOnce(delivery: Delivery, finding: Finding, id: BroadcastId, now: number): void {
  const isOpen = delivery.faults.some(({ kind, endedAt }) => kind === finding.kind && endedAt === undefined);
  if (!isOpen) flag(delivery, finding, id, now);
}

/** Opens a fault for each reason that cells have failed for, and ends those whose cause is gone. */
export function reviewFaults(delivery: Delivery, situation: Situation): void {
  for (const run of delivery.runs) {
    for (const { reason, detail } of run.failures) flagOnce(delivery, { kind: reason, detail }, run, situation.now);
  }
  delivery.faults = delivery.faults.map((fault) => {
    if (fault.endedAt !== undefined || isIncident(fault.kind)) return fault;
    const roster = delivery.runs.reduce(
      (all, run) => joinRosters(all, restrict(run.roster, cellsOf(fault.kind, run))),
      EMPTY_ROSTER,
    );
    const goesOn = roster.cells.length > 0 || delivery.runs.some((run) => holds(fault, run, delivery, situation));
    return goesOn ? { ...fault, roster } : { ...fault, endedAt: situation.now };
  });
}

function cellsOf(kind: FaultKind, run: Run): CellSet {
  if (kind === 'stop-unconfirmed') return run.indications ? run.stopUnconfirmed : NO_CELLS;
  if (kind === 'no-indications') return unaccounted(run);
  return run.failures.find(({ reason }) => reason === kind)?.cells ?? NO_CELLS;
}

function holds({ kind, mme }: Fault, run: Run, { runs }: Delivery, { settings }: Situation): boolean {
  const isStopDue = workDue('stop', run, runs, settings) !== undefined;
  if (kind === 'no-response')
    return mme !== undefined && run.silent.includes(mme) && (run.live || isStopDue || run.requests.length > 0);
  if (kind === 'stop-refused') return isStopDue;
  if (kind !== 'out-of-reach') return false;
  return (isStopDue && run.retry.stop.failedRounds > 0) || (run.live && run.retry.write.failedRounds > 0);
}
