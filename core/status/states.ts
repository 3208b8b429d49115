// An alert's states in an operator's words, and which alerts need attention first. It runs in a browser.
import { isIncident } from '../delivery/faults.ts';
import { quote } from '../problem.ts';
import { counted } from '../words.ts';
import type { FaultStatus } from './faults.ts';
import type { ListedAlert } from './listing.ts';
import type { AlertStatus, State } from './status.ts';

export type Tone = 'good' | 'warn' | 'bad' | 'waiting' | 'ending' | 'over';

/** In the order in which they need attention. */
export const STATES: Readonly<Record<State, { tone: Tone; name: string; meaning: string }>> = {
  failed: { tone: 'bad', name: 'Failed', meaning: 'No cell is broadcasting it.' },
  partial: { tone: 'bad', name: 'Partly failing', meaning: 'Some cells are not broadcasting it.' },
  uncertain: { tone: 'warn', name: 'Uncertain', meaning: 'A request got no answer, so it may or may not be on air.' },
  'awaiting-approval': {
    tone: 'warn',
    name: 'Awaiting approval',
    meaning: 'Nothing of it goes on air until a second person agrees.',
  },
  stopping: { tone: 'ending', name: 'Stopping', meaning: 'It may be on air until every pool has answered the Stop.' },
  pending: { tone: 'waiting', name: 'Pending', meaning: 'The network has yet to answer.' },
  active: { tone: 'good', name: 'Active', meaning: 'Every pool accepted it, and no cell is known to have failed.' },
  scheduled: { tone: 'waiting', name: 'Scheduled', meaning: 'It is waiting for its time.' },
  stopped: { tone: 'over', name: 'Stopped', meaning: 'It is off air.' },
  expired: { tone: 'over', name: 'Expired', meaning: 'Its time ran out, and it is off air.' },
};

const ORDER = Object.keys(STATES);

/** Those that fare badly first, and those still to start last. A real alert comes before a test, however badly the test fares. */
export function byAttention(a: ListedAlert, b: ListedAlert, hasOtherFault?: (alert: ListedAlert) => boolean): number {
  const needsAttention = (alert: ListedAlert): boolean =>
    ORDER.indexOf(alert.state) < ORDER.indexOf('pending') || hasOtherFault?.(alert) === true;
  return (
    Number(needsAttention(b)) - Number(needsAttention(a)) ||
    Number(a.state === 'scheduled') - Number(b.state === 'scheduled') ||
    Number(b.status === 'Actual') - Number(a.status === 'Actual') ||
    ORDER.indexOf(a.state) - ORDER.indexOf(b.state) ||
    b.cellsFailed - a.cellsFailed ||
    b.receivedAt.localeCompare(a.receivedAt)
  );
}

type Ended = Pick<AlertStatus, 'state' | 'stopUnconfirmed' | 'closed'>;

/** It has ended, some cells may still broadcast it, and no operator has given up on them. */
export function awaitsEvidence({ state, stopUnconfirmed, closed }: Ended): boolean {
  return STATES[state].tone === 'over' && stopUnconfirmed > 0 && !closed;
}

/** What its state means. It says "off air" only where that was confirmed. */
export function meaningOf({ state, stopUnconfirmed, closed }: Ended): string {
  if (STATES[state].tone !== 'over' || !stopUnconfirmed) return STATES[state].meaning;
  const unconfirmed = `Nobody confirmed the Stop in ${counted(stopUnconfirmed, 'cell')}, so it may still be on air there.`;
  return closed ? `${unconfirmed} It was closed by ${closed.by}: ${quote(closed.reason, 500)}.` : unconfirmed;
}

export function isStanding({ kind, endedAt }: FaultStatus): boolean {
  return endedAt === undefined && !isIncident(kind);
}

/** Those that go on, the one that costs most cells first. */
export function standingFaults({ faults }: AlertStatus): FaultStatus[] {
  return faults.filter(isStanding).sort((a, b) => (b.cells?.count ?? 0) - (a.cells?.count ?? 0));
}
