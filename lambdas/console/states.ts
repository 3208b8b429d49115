// An alert's state, level and counts as markup.

import { html, type Markup } from '../../core/html.ts';
import type { Alarm } from '../../core/status/alarm.ts';
import { levelName, percent } from '../../core/status/figures.ts';
import type { ListedAlert } from '../../core/status/listing.ts';
import { STATES } from '../../core/status/states.ts';
import type { State } from '../../core/status/status.ts';
import { badge, number } from './parts.ts';

/** The cells may be well while what they broadcast is no longer what the sender means. */
export function stateBadge(state: State, refusal?: Alarm, isUnconfirmed = false): Markup {
  if (isUnconfirmed) return badge('warn', 'Stop unconfirmed');
  if (refusal) return html`${badge('bad', 'Change refused')} <span class="faint tight">${STATES[state].name}</span>`;
  return badge(STATES[state].tone, STATES[state].name);
}

/** With the status too, where the level does not show that it is no real alert. */
export function levelTag({ level, status }: Pick<ListedAlert, 'level' | 'status'>): Markup {
  const isReal = status === 'Actual';
  const note = !isReal && !level.includes(status.toLowerCase()) && ` (${status})`;
  return html`<span class="tag ${isReal && 'loud'}">${levelName(level)}${note}</span>`;
}

/** For an alert that has ended, the counts are those from when it was last on air. */
export function confirmedShare({ cellsRequested, cellsConfirmed, cellsFailed, live }: ListedAlert): Markup {
  const width = (cells: number): string => ((100 * cells) / cellsRequested).toFixed(1);
  const failed = live && cellsFailed > 0 && html`<i class="bad" style="width:${width(cellsFailed)}%"></i>`;
  return html`<div><b>${percent(cellsConfirmed, cellsRequested)}</b> <span class="faint tight">${number(cellsConfirmed)} of ${number(cellsRequested)}</span></div>
<div class="bar" aria-hidden="true"><i class="${live ? 'good' : 'over'}" style="width:${width(cellsConfirmed)}%"></i>${failed}</div>`;
}
