// What is worth telling of an alert, given what has been told.

import { isIncident } from '../delivery/faults.ts';
import { digestOf } from '../digest.ts';
import { type Alarm, isWorthRetelling } from './alarm.ts';
import type { FaultStatus } from './faults.ts';
import { isStanding } from './states.ts';
import type { AlertStatus } from './status.ts';

export interface Told {
  /** The signatures of the faults as operators last heard of them. */
  readonly alarms: readonly string[];
  readonly report?: Report;
}

export interface Report {
  readonly sequence: number;
  readonly msgType: 'Ack' | 'Error';
  readonly at: number;
  readonly state: string;
  readonly revision: number;
  /** The faults that it named. */
  readonly faults: readonly string[];
  /** Its failed cells. */
  readonly size: number;
}

export const NOTHING_TOLD: Told = { alarms: [] };

export function alarmPrefix(alertId: string): string {
  return `alert/${alertId}/`;
}

export function alarmOf({ id, sender, identifier, broadcasts }: AlertStatus, fault: FaultStatus): Alarm {
  const { kind, message, pool, generation, mme, messageId, serial, cells, rat, enbs, trackingAreas } = fault;
  const broadcast = broadcasts.find((one) => one.messageId === messageId && one.serial === serial) ?? broadcasts[0];
  return {
    key: alarmPrefix(id) + [pool, kind, mme].filter(Boolean).join('/'),
    kind,
    message,
    size: cells?.count,
    alertId: id,
    sender,
    identifier,
    messageId,
    serial,
    pool,
    generation,
    generations: broadcast?.generations,
    mme,
    cells,
    rat,
    enbs,
    trackingAreas,
  };
}

/** Changes whenever operators may have to hear of the fault again. */
export function signatureOf(fault: FaultStatus): string {
  const size = isIncident(fault.kind) ? fault.occurrences : fault.cells?.count;
  return digestOf([nameOf(fault), size, fault.endedAt]).slice(0, 16);
}

function nameOf({ kind, pool, mme, since }: FaultStatus): string {
  return [pool, kind, mme, since].join('/');
}

/** The report that the sender is owed, if the outcome has changed since the last. */
export function nextReport(status: AlertStatus, last: Report | undefined, now: number): Report | undefined {
  const { state, revision } = status;
  const faults = status.faults.map((fault) => `${nameOf(fault)}/${isStanding(fault) ? 'standing' : 'over'}`);
  const isNewFault = (fault: FaultStatus): boolean =>
    !last?.faults.some((told) => told.startsWith(`${nameOf(fault)}/`));
  const hasNewFault = status.faults.some(isNewFault);
  // On the way to an outcome, only a fault is news.
  if ((state === 'pending' || state === 'stopping') && !hasNewFault) return undefined;

  const size = status.broadcasts.reduce((sum, { cells }) => sum + cells.failed, 0);
  const isSame =
    last?.state === state && last.revision === revision && faults.every((fault) => last.faults.includes(fault));
  if (isSame && !isWorthRetelling(last, size, now)) return undefined;

  const isWell = ['scheduled', 'active', 'stopped', 'expired'].includes(state);
  const msgType = isWell && !hasNewFault && !status.faults.some(isStanding) ? 'Ack' : 'Error';
  return { sequence: (last?.sequence ?? 0) + 1, msgType, at: now, state, revision, faults, size };
}
