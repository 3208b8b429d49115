// The list of alerts: the live ones, worst first, and then those that have ended.

import { type Content, html, type Markup } from '../../core/html.ts';
import type { Alarm } from '../../core/status/alarm.ts';
import { timeLeft } from '../../core/status/figures.ts';
import type { ListedAlert } from '../../core/status/listing.ts';
import { awaitsEvidence, STATES, standingFaults } from '../../core/status/states.ts';
import { counted, listed } from '../../core/words.ts';
import { listAlerts } from '../../service/query/list.ts';
import { readStatus } from '../../service/query/read.ts';
import { readHealth } from '../../service/sweep/health.ts';
import type { Services } from '../../store/store.ts';
import { type Live, liveAlerts, VIEWER } from './live.ts';
import { asOf, button, empty, isolated, notice, orNotice, type Page, sentence, toned } from './parts.ts';
import { confirmedShare, levelTag, stateBadge } from './states.ts';
import { clock } from './times.ts';
import { SEARCH_LENGTH, type ViewOf } from './view.ts';

const LIVE_A_PAGE = 25;
const ENDED_A_PAGE = 10;
const REFUSED = { tone: 'bad', name: 'with a change refused' } as const;

export async function alertsView(view: ViewOf<'alerts'>, page: Page, services: Services): Promise<Markup> {
  const { search, after } = view;
  const [live, warning, ended] = await Promise.all([
    liveAlerts(search, services),
    orNotice("The network's state", networkWarning(services), services),
    orNotice('The ended alerts', endedTable(view, page, services), services),
  ]);
  // Alerts end while somebody pages through them.
  const skip = (view.skip ?? 0) < live.alerts.length ? (view.skip ?? 0) : 0;
  const shown = after ? [] : live.alerts.slice(skip, skip + LIVE_A_PAGE);
  const rows = await Promise.all(
    shown.map(async (alert) => row(alert, page, await reasonFor(alert, services), live.refusals.get(alert.id))),
  );
  const left = after ? 0 : live.alerts.length - skip - shown.length;
  const more = left > 0 && button(`${counted(left, 'more live alert')}`, { ...view, skip: skip + LIVE_A_PAGE }, page);
  const nothing = search
    ? empty(
        'No alert matches',
        html`None has ${isolated(`“${search}”`)} in its text, place, sender, identifier, level or date.`,
      )
    : empty('No alerts yet', 'Each one that an authority posts will be listed here.');

  return html`<div class="stack"><div class="row"><div class="grow">${headline(live, search)}</div>
<form class="row"><input type="search" name="search" value="${search}" maxlength="${SEARCH_LENGTH}" placeholder="Text, place, sender or date" aria-label="Search alerts">${button('Search', 'search', page)}</form>
${Boolean(search || after || skip) && button('All alerts', { view: 'alerts' }, page)}${asOf(page)}</div>
${warning}${rows.length > 0 && table('Live', rows)}${more && html`<p>${more}</p>`}${ended}${rows.length === 0 && !ended && nothing}</div>`;
}

function headline({ alerts, refusals, isCut }: Live, search: string | undefined): Markup {
  const count = `${isCut ? 'Over ' : ''}${counted(alerts.length, 'live alert')}`;
  const states = Array.from(
    Map.groupBy(alerts, ({ id, state }) => (refusals.has(id) ? REFUSED : STATES[state])),
    ([{ tone, name }, { length }]) => toned(tone, `${length} ${name.toLowerCase()}`),
  );
  const title = search ? `${count} found` : alerts.length > 0 ? count : 'Nothing is on air';
  return html`<div class="row" style="column-gap:18px"><h2>${title}</h2>${states}</div>`;
}

/** A list that looks well must not hide that nothing could be started or stopped. */
async function networkWarning(services: Services): Promise<Content> {
  const { NetworkImported, ConnectorsAlive, PoolsOutOfReach } = await readHealth(services);
  if (NetworkImported === 0) return notice('bad', 'No network has been imported.', 'No alert is taken until one is.');
  if (ConnectorsAlive === 0) {
    return notice('bad', 'No connector is alive.', 'No alert can start or stop, and these states may be out of date.');
  }
  const pools = `${counted(PoolsOutOfReach, 'pool')} out of reach.`;
  return PoolsOutOfReach > 0 && notice('bad', pools, 'No alert can start or stop there.');
}

async function endedTable({ search, after }: ViewOf<'alerts'>, page: Page, services: Services): Promise<Content> {
  const { alerts, next } = await listAlerts({ show: 'ended', search, after, limit: ENDED_A_PAGE }, VIEWER, services);
  const rows = alerts.map((alert) => row(alert, page));
  const older =
    next !== null && button(search ? 'Search older' : 'Older', { view: 'alerts', search, after: next }, page);
  if (rows.length > 0) return [table('Ended', rows), older && html`<p>${older}</p>`];
  if (older)
    return html`<p class="row"><span class="faint">No ended alert among those looked at so far.</span>${older}</p>`;
  return after !== undefined && empty('No older alerts', 'This is the end of the list.');
}

async function reasonFor({ id, state }: ListedAlert, services: Services): Promise<Content> {
  if (state === 'active' || state === 'scheduled') return undefined;
  const found = await readStatus(id, services);
  const [first, ...more] = found ? standingFaults(found.status) : [];
  const others = more.length > 0 && ` And ${counted(more.length, 'more fault')}.`;
  return first && [toned('bad', isolated(sentence(first.message))), html`<span class="faint">${others}</span>`];
}

function table(kind: 'Live' | 'Ended', rows: readonly Markup[]): Markup {
  return html`<div class="wide"><table class="list" aria-label="${kind} alerts"><thead><tr><th style="width:134px">${kind}</th><th style="width:116px">Level</th><th>Text</th>
<th style="width:16%">Sender</th><th style="width:160px">Cells confirmed</th><th style="width:104px">${kind === 'Live' && 'Time left'}</th><th style="width:70px"></th></tr></thead>${rows}</table></div>`;
}

function row(alert: ListedAlert, page: Page, fault?: Content, refusal?: Alarm): Markup {
  const { id, state, text, sender, receivedAt, live, areaNames } = alert;
  const reason = refusal ? [html`<div>${toned('bad', isolated(sentence(refusal.message)))}</div>`, fault] : fault;
  return html`<tbody data-alert="${id}"><tr><td>${stateBadge(state, refusal, awaitsEvidence(alert))}</td><td>${levelTag(alert)}</td>
<td><div class="clamp" dir="auto">${text}</div>${areaNames && html`<div class="faint clamp">${isolated(listed(areaNames, 3))}</div>`}</td>
<td><div class="clamp">${isolated(sender)}</div><div class="faint tight">${clock(receivedAt, page)}</div></td>
<td>${confirmedShare(alert)}</td><td>${live && timeLeft(alert, page.now)}</td>
<td class="number">${button('Open', { view: 'alert', id }, page)}</td></tr>
${reason && html`<tr class="why"><td colspan="2"></td><td colspan="5">${reason}</td></tr>`}</tbody>`;
}
