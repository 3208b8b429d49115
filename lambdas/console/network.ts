// The network: links, cells that are down, open alarms and the cell list.

import { STATION_NAMES } from '../../core/cells/stations.ts';
import { type Content, html, type Markup } from '../../core/html.ts';
import { siteList } from '../../core/status/alarm.ts';
import type { Tone } from '../../core/status/states.ts';
import { counted, listed } from '../../core/words.ts';
import type { LinkState, NetworkStatus, OpenAlarm } from '../../service/query/network.ts';
import { asOf, badge, button, empty, isolated, notice, type Page, sentence, toned } from './parts.ts';
import { ago, clock } from './times.ts';

const ALARMS_SHOWN = 30;

const LINKS: Readonly<Record<LinkState, [Tone, string]>> = {
  up: ['good', 'Up'],
  silent: ['bad', 'Not answering'],
  down: ['bad', 'Down'],
  unknown: ['warn', 'Unknown'],
};

export function networkView(network: NetworkStatus, page: Page): Markup {
  const { cellList, alarms, alarmCount } = network;
  if (!cellList) return empty('No network yet', 'No alert is taken until cbc network import has been run.');
  // One fault raises an alarm for each alert that it touches.
  const faults = [...Map.groupBy(alarms, ({ message }) => message).values()].slice(0, ALARMS_SHOWN);
  const left = alarmCount - faults.flat().length;
  const items = faults.map(([first, ...others]) => first && alarmItem(first, others.length, page));
  return html`${headline(network)}<h3>Links to the MMEs</h3>${links(network, page)}
<h3>Cells that are down</h3>${cellsDown(network)}
<h3>Open alarms${alarmCount > 0 && ` (${alarmCount})`}</h3>${alarmCount === 0 ? html`<p class="faint">None.</p>` : html`<ul class="alarms">${items}</ul>`}
${left > 0 && html`<p class="faint">And ${counted(left, 'more alarm')}.</p>`}
<h3>Cell list</h3><p>${counted(cellList.cells, 'cell')}, version <span title="${cellList.version}">${cellList.version.slice(0, 12)}</span></p>
<p class="row" style="justify-content:space-between"><span class="faint">Imported ${clock(cellList.importedAt, page)}</span>${asOf(page)}</p>`;
}

function headline({ connectors, pools }: NetworkStatus): Markup {
  const alive = connectors.filter((connector) => connector.alive).length;
  if (alive === 0) return notice('bad', 'No connector is alive.', 'No alert can start or stop.');
  const lost = pools.filter(({ state }) => state !== 'up').map(({ name }) => name);
  if (lost.length > 0)
    return notice(
      'bad',
      `${pools.some(({ state }) => state === 'silent') ? 'Out of reach or not answering' : 'Out of reach'}: ${listed(lost)}.`,
      'No alert can start or stop there.',
    );
  const peers = pools.flatMap(({ mmes }) => mmes);
  const silent = peers.filter(({ state }) => state === 'silent').map(({ name }) => name);
  if (silent.length > 0) return notice('warn', `Not answering: ${listed(silent)}.`, 'Every pool has another peer.');
  const drained = peers.filter((peer) => peer.drained).map(({ name }) => name);
  const down = peers.flatMap((peer) => (peer.drained ? [] : peer.links)).filter(({ state }) => state === 'down');
  if (down.length > 0) return notice('warn', `${counted(down.length, 'link')} down.`, 'Every pool is still reached.');
  if (drained.length > 0) return notice('warn', `Drained: ${listed(drained)}.`, 'Every other link is up.');
  if (alive === 1) return notice('warn', 'Only one connector is alive.', 'It reaches every MME.');
  return notice('good', 'Every link is up.');
}

/** A column for each connector that is alive. With none, nothing is known of any link. */
function links({ connectors, pools }: NetworkStatus, page: Page): Markup {
  const alive = connectors.filter((connector) => connector.alive).map(({ name }) => name);
  const rows = pools.flatMap((pool) =>
    pool.mmes.map((mme, i) => {
      const states = alive.length > 0 ? mme.links.slice(0, alive.length) : [mme];
      const cells = states.map(
        ({ state }) => html`<td class="tight">${(state === 'up' ? toned : badge)(...LINKS[state])}</td>`,
      );
      return html`<tr>${i === 0 && html`<th rowspan="${pool.mmes.length}">${pool.name}</th>`}<td>${mme.name}${mme.drained && html` <span class="faint">drained: ${isolated(mme.drained.reason)}</span>`}</td>${cells}</tr>`;
    }),
  );
  const heads = (alive.length > 0 ? alive : ['Link']).map(
    (name) => html`<th style="white-space:normal">${isolated(name)}</th>`,
  );
  const gone = connectors
    .filter((connector) => !connector.alive)
    .map(
      ({ name, heartbeatAt }) =>
        html`<p class="faint">Connector ${isolated(name)} was last heard ${ago(heartbeatAt, page)}.</p>`,
    );
  return html`<div class="wide"><table class="compact" aria-label="Links"><thead><tr><th>Pool</th><th>MME</th>${heads}</tr></thead><tbody>${rows}</tbody></table></div>${gone.slice(0, 4)}`;
}

function cellsDown({ pools }: NetworkStatus): Content {
  const items = pools
    .filter((pool) => pool.cellsDown.count > 0)
    .map(({ name, rat, cellsDown: { count }, enbsDown, sitesDown }) => {
      const stations = `${STATION_NAMES[rat]}${enbsDown.count > 1 ? 's' : ''} ${listed(enbsDown.ids, 5, enbsDown.count)}`;
      return html`<li>${toned('bad', `${counted(count, 'cell')} in ${name}`)} <span class="faint">${stations}${sitesDown.length > 0 && html`, at ${isolated(siteList(sitesDown))}`}</span></li>`;
    });
  return items.length > 0 ? html`<ul>${items}</ul>` : html`<p class="faint">No MME has reported any.</p>`;
}

function alarmItem(alarm: OpenAlarm, others: number, page: Page): Markup {
  const { severity, kind, message, action, at, alertId, runbook, acknowledged } = alarm;
  const sign = severity === 'critical' ? badge('bad', 'Critical') : badge('warn', 'Warning');
  return html`<li><div class="row">${sign}<b>${kind}</b><span class="faint" style="flex:1">${ago(at, page)}</span>${alertId && button('Alert', { view: 'alert', id: alertId }, page, 'small')}</div>
<p>${isolated(sentence(message))}${others > 0 && ` It touches ${others + 1} alerts.`}</p><p class="faint">${action} See ${runbook}.${acknowledged && html` Acknowledged by ${isolated(acknowledged.by)}${acknowledged.note && html`: ${isolated(acknowledged.note)}`}.`}</p></li>`;
}
