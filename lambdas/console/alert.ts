// One alert: how it fares and why, where, what phones show, and what has happened.
import { isOver } from '../../core/alert/alert.ts';
import { type Content, html, type Markup } from '../../core/html.ts';
import { severalGenerations } from '../../core/status/generations.ts';
import { overviewOf } from '../../core/status/overview.ts';
import { isStanding } from '../../core/status/states.ts';
import type { AlertStatus } from '../../core/status/status.ts';
import { counted } from '../../core/words.ts';
import { readStatus } from '../../service/query/read.ts';
import { refusalsByAlert } from '../../service/query/refused-changes.ts';
import type { Services } from '../../store/store.ts';
import { alertMap } from './alert-map.ts';
import { alertPlaces } from './alert-places.ts';
import { asOf, button, isolated, notice, number, orNotice, type Page, sentence, toned } from './parts.ts';
import { levelTag, stateBadge } from './states.ts';
import { facts, phone, verdict } from './summary.ts';
import { capMessages, timeline } from './timeline.ts';
import { clock } from './times.ts';
import { readTrail } from './trail.ts';

function noSuchAlert(id: string, back: Content): Markup {
  return html`<div class="stack">${notice('warn', `There is no alert ${id}.`)}<p>${back}</p></div>`;
}

export async function alertView(id: string, back: Content, page: Page, services: Services): Promise<Markup> {
  const [found, refusals] = await Promise.all([readStatus(id, services), refusalsByAlert(services)]);
  if (!found) return noSuchAlert(id, back);
  const { alert, status } = found;
  const refusal = refusals.get(id);
  const trail = readTrail(alert, services);
  const history = async (): Promise<Markup> => {
    const read = await trail;
    return html`<h3>Timeline <span class="faint">${counted(read.events.length, 'event')}, newest first</span></h3>${timeline(alert, read, page)}<h3>CAP as received</h3>${await capMessages(alert, read, page, services)}`;
  };
  const [places, map, past] = await Promise.all([
    orNotice('The named areas', alertPlaces(alert, services), services),
    orNotice('The map', alertMap(alert, trail, page, services), services),
    orNotice('The audit trail', history(), services),
  ]);
  const { identifier, continuedBy, revision, state, broadcasts } = status;

  return html`<div class="stack"><div class="row">${back}${stateBadge(state, refusal)}${levelTag({ ...overviewOf(status), status: status.status })}
<h2 class="grow clamp" style="flex-basis:160px">${isolated(identifier)}</h2>${asOf(page)}
${continuedBy && button('Open the alert that took its place', { view: 'alert', id: continuedBy }, page)}
${!isOver(alert, page.now) && button('Stop this alert…', { view: 'stop', id, revision }, page, 'danger')}</div>
${verdict(status, page, refusal)}${facts(status, page)}${places}
<div class="split"><div class="map">${map}</div><div class="phones stack">${broadcasts.map(phone)}</div></div></div>
<h3>Pools</h3>${pools(status)}${notes(status, page)}${past}`;
}

function pools({ broadcasts, triggers = [] }: AlertStatus): Markup {
  const parts = [
    ...broadcasts.flatMap((broadcast) =>
      severalGenerations(broadcast).map((one) => ({
        ...one,
        pool: `All ${one.generation}`,
        language: broadcast.language,
      })),
    ),
    ...broadcasts
      .flatMap(({ language, pools }) => pools.map((part) => ({ ...part, language })))
      .sort((a, b) => b.cells.failed - a.cells.failed || a.pool.localeCompare(b.pool, 'en', { numeric: true })),
    ...triggers.map((trigger) => ({ ...trigger, pool: 'All', language: 'Geo-fencing trigger' })),
  ];
  const rows = parts.map(({ pool, language, state, cells: { requested, confirmed, failed, stopped } }) => {
    const counts = [
      number(requested),
      number(confirmed),
      failed > 0 ? toned('bad', number(failed)) : 0,
      number(stopped),
    ];
    return html`<tr><td><b>${pool}</b></td><td>${isolated(language)}</td><td>${stateBadge(state)}</td>${counts.map((count) => html`<td class="number">${count}</td>`)}</tr>`;
  });
  const heads = ['Cells', 'Confirmed', 'Failed', 'Stopped'].map((name) => html`<th class="number">${name}</th>`);
  return html`<div class="wide scroll"><table class="compact" aria-label="Pools"><thead><tr><th>Pool</th><th>Language</th><th>State</th>${heads}</tr></thead><tbody>${rows}</tbody></table></div>`;
}

function notes({ warnings, faults }: AlertStatus, page: Page): Content {
  const list = (title: string, items: readonly Content[]): Content =>
    items.length > 0 && html`<h3>${title}</h3><ul class="scroll">${items.map((item) => html`<li>${item}</li>`)}</ul>`;
  return [
    list(
      'Earlier faults',
      faults
        .filter((fault) => !isStanding(fault))
        .map(
          ({ since, message }) => html`<span class="faint">${clock(since, page)}</span> ${isolated(sentence(message))}`,
        ),
    ),
    list(
      'Warnings to the sender',
      warnings.map(({ message }) => isolated(sentence(message))),
    ),
  ];
}
