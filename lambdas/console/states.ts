// An alert's state, level and counts in an operator's words.

import { html, type Markup } from '../../core/html.ts';
import type { FaultStatus } from '../../core/status/faults.ts';
import type { ListedAlert } from '../../core/status/listing.ts';
import { isStanding } from '../../core/status/outcome.ts';
import type { AlertStatus, State } from '../../core/status/status.ts';
import { duration } from '../../core/words.ts';
import { badge, number, type Tone } from './parts.ts';
import type { Look } from './widget.ts';

/** In the order in which they need attention. */
export const STATES: Readonly<Record<State, { tone: Tone; name: string; meaning: string }>> = {
  failed: { tone: 'bad', name: 'Failed', meaning: 'No cell is broadcasting it.' },
  partial: { tone: 'bad', name: 'Partly failing', meaning: 'Some cells are not broadcasting it.' },
  uncertain: { tone: 'warn', name: 'Uncertain', meaning: 'A request got no answer, so it may or may not be on air.' },
  stopping: { tone: 'ending', name: 'Stopping', meaning: 'It may be on air until every pool has answered the Stop.' },
  pending: { tone: 'waiting', name: 'Pending', meaning: 'The network has yet to answer.' },
  active: { tone: 'good', name: 'Active', meaning: 'Every pool accepted it, and no cell is known to have failed.' },
  scheduled: { tone: 'waiting', name: 'Scheduled', meaning: 'It is waiting for its time.' },
  stopped: { tone: 'over', name: 'Stopped', meaning: 'It is off air.' },
  expired: { tone: 'over', name: 'Expired', meaning: 'Its time ran out, and it is off air.' },
};

const ORDER = Object.keys(STATES);

const isTroubled = ({ state }: ListedAlert): boolean => ORDER.indexOf(state) < ORDER.indexOf('pending');

/** Those in trouble first, and those still to start last. A real alert comes before a test, however badly the test fares. */
export function byAttention(a: ListedAlert, b: ListedAlert): number {
  return (
    Number(isTroubled(b)) - Number(isTroubled(a)) ||
    Number(a.state === 'scheduled') - Number(b.state === 'scheduled') ||
    Number(b.status === 'Actual') - Number(a.status === 'Actual') ||
    ORDER.indexOf(a.state) - ORDER.indexOf(b.state) ||
    b.cellsFailed - a.cellsFailed ||
    b.receivedAt.localeCompare(a.receivedAt)
  );
}

/** Those that go on, the one that costs most cells first. */
export function standingFaults({ faults }: AlertStatus): FaultStatus[] {
  return faults.filter(isStanding).sort((a, b) => (b.cells?.count ?? 0) - (a.cells?.count ?? 0));
}

export function stateBadge(state: State): Markup {
  return badge(STATES[state].tone, STATES[state].name);
}

export function levelName(level: string): string {
  return level
    .replaceAll('-', ' ')
    .replace(/^etws/, 'ETWS')
    .replace(/^./, (first) => first.toUpperCase());
}

/** With the status too, where the level does not show that it is no real alert. */
export function levelTag({ level, status }: Pick<ListedAlert, 'level' | 'status'>): Markup {
  const isReal = status === 'Actual';
  const note = !isReal && !level.includes(status.toLowerCase()) && ` (${status})`;
  return html`<span class="tag ${isReal && 'loud'}">${levelName(level)}${note}</span>`;
}

/** Never 100 % while a cell is lacking, nor 0 % once one has confirmed. */
export function percent(part: number, whole: number): string {
  if (part === 0 || part === whole) return part === 0 ? '0%' : '100%';
  const tenths = Math.floor((1000 * part) / whole);
  if (tenths === 0) return '<0.1%';
  return `${tenths >= 990 || tenths < 10 ? tenths / 10 : Math.floor(tenths / 10)}%`;
}

/** For an alert that has ended, the counts are those from when it was last on air. */
export function confirmedShare({ cellsRequested, cellsConfirmed, cellsFailed, live }: ListedAlert): Markup {
  const width = (cells: number): string => ((100 * cells) / cellsRequested).toFixed(1);
  const failed = live && cellsFailed > 0 && html`<i class="bad" style="width:${width(cellsFailed)}%"></i>`;
  return html`<div><b>${percent(cellsConfirmed, cellsRequested)}</b> <span class="faint tight">${number(cellsConfirmed)} of ${number(cellsRequested)}</span></div>
<div class="bar" aria-hidden="true"><i class="${live ? 'good' : 'over'}" style="width:${width(cellsConfirmed)}%"></i>${failed}</div>`;
}

export function timeLeft({ state, live, secondsLeft, expiresAt, broadcasts }: ListedAlert, look: Look): string {
  if (state === 'scheduled') {
    const starts = broadcasts.flatMap((broadcast) => (broadcast.state === state ? Date.parse(broadcast.startsAt) : []));
    if (starts.length > 0) return `Starts in ${duration((Math.min(...starts) - look.now) / 1000)}`;
  }
  if (secondsLeft !== null) return duration(secondsLeft);
  const isEnding = !live || expiresAt !== null || broadcasts.every((broadcast) => broadcast.state === 'stopping');
  return isEnding || state === 'stopping' ? '–' : 'Until stopped';
}
