// The report of an alert as a page to print, and as a sheet.
import { csvText } from '../csv.ts';
import { html, type Markup, trusted } from '../html.ts';
import { counted } from '../words.ts';
import type { Figures, Part, Report, TextReport } from './view.ts';

const COLUMNS = ['requested', 'confirmed', 'unconfirmed', 'failed', 'interrupted'] as const;

/** Without it, Excel reads a file in the system's legacy code page. */
const BYTE_ORDER_MARK = '\ufeff';

const NOTES = [
  'Times are in UTC. A time of the network is when the CBC stored its word.',
  'A cell is confirmed if the network said that it scheduled or broadcast the text. That is no proof that a phone showed it.',
  'A cell is unconfirmed if the network said nothing of it, and failed if it was refused, down, or left out of the confirmations.',
  'Interrupted cells are among the confirmed: they restarted or failed while the text was wanted.',
  'A cell on a border counts in each named area that it serves. One that PLMNs share counts once, under its primary PLMN.',
];

const STYLE = `body{font:15px/1.45 system-ui,sans-serif;max-width:52rem;margin:2rem auto;padding:0 1rem;color:#111}
table{border-collapse:collapse;margin:1rem 0;width:100%}caption{text-align:left;font-weight:600}
th,td{border-bottom:1px solid #ccc;padding:.2rem .5rem;text-align:right}th:first-child{text-align:left;width:35%}
tbody th{font-weight:400}dl{display:grid;grid-template-columns:11rem 1fr;gap:.15rem 1rem}dd{margin:0;overflow-wrap:anywhere}
blockquote{margin:1rem 0;padding:.5rem 1rem;border-inline-start:4px solid #555;white-space:pre-wrap;overflow-wrap:anywhere}`;

export function groupsOf(text: TextReport): [group: string, parts: readonly Part[]][] {
  return [
    ['All', [{ name: 'All cells', cells: text.cells }]],
    ['Generation', text.byGeneration],
    ['PLMN', text.byPlmn],
    ['Named area', text.byArea],
  ];
}

export function timesOf(text: TextReport): [string, string][] {
  const { requestedAt, acceptedAt, startedAt, withdrawnAt, endedAt, stopsUnconfirmed, cells } = text;
  if (requestedAt === null) return [['Requested', 'It has not been due']];
  const unconfirmed = `Not confirmed by ${counted(stopsUnconfirmed, 'cell')}, where it may still be on air`;
  const unended = cells.failed === cells.requested ? 'No cell is known to have had it' : 'At a time that was not kept';
  return [
    ['Requested', requestedAt],
    ...(acceptedAt ? [['First accepted', acceptedAt] as [string, string]] : []),
    ['Start', startedAt ?? (cells.confirmed > 0 ? 'At a time that is not known' : 'No cell has confirmed it')],
    ['Withdrawn', withdrawnAt ?? 'Not yet'],
    ['End', endedAt ?? (stopsUnconfirmed > 0 ? unconfirmed : withdrawnAt ? unended : 'Not yet')],
  ];
}

/** Rounded down, so that 100 % means every cell. */
export function shareOf({ confirmed, requested }: Figures): string {
  return requested === 0 ? '' : `${(Math.floor((1000 * confirmed) / requested) / 10).toFixed(1)} %`;
}

const facts = (rows: readonly (readonly [string, string | number])[]): Markup =>
  html`<dl>${rows.map(([name, value]) => html`<dt>${name}</dt><dd><bdi>${value}</bdi></dd>`)}</dl>`;

function table([group, parts]: readonly [string, readonly Part[]]): Markup {
  const head = [group, 'Requested', 'Confirmed', 'Unconfirmed', 'Failed', 'Interrupted', 'Share confirmed'];
  const row = ({ name, code, cells }: Part): Markup =>
    html`<tr><th scope="row"><bdi>${name}</bdi>${code && html` <small>${code}</small>`}</th>${COLUMNS.map(
      (column) => html`<td>${cells[column].toLocaleString('en-GB')}</td>`,
    )}<td>${shareOf(cells)}</td></tr>\n`;
  return html`<table><thead><tr>${head.map((name) => html`<th scope="col">${name}</th>`)}</tr></thead>
<tbody>${parts.map(row)}</tbody></table>\n`;
}

function section(text: TextReport, i: number): Markup {
  const { language, level, messageId, serial, period, wholeNetwork } = text;
  const how = `identifier ${messageId}, serial number ${serial}, every ${period} s${wholeNetwork ? ', on the whole network' : ''}`;
  return html`<section><h2>Text ${i + 1}: ${language}, ${level}</h2>
<blockquote lang="${language}" dir="auto">${text.text}</blockquote>
${facts([['Broadcast', how], ...timesOf(text)])}
${groupsOf(text).map(table)}</section>\n`;
}

/** It stands alone, and has no script. */
export function reportPage(report: Report): string {
  const { id, sender, identifier, status, state, receivedAt, madeAt, texts } = report;
  const about = {
    Sender: sender,
    Identifier: identifier,
    Status: status,
    State: state,
    Received: receivedAt,
    'Report made': madeAt,
  };
  return html`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>Report of alert ${id}</title><style>${trusted(STYLE)}</style></head>
<body><main><h1>Report of alert ${id}</h1>
${facts(Object.entries(about))}
${texts.length > 0 ? texts.map(section) : html`<p>No text of it was sent to the network.</p>`}
<h2>How to read this</h2><ul>${NOTES.map((note) => html`<li>${note}</li>`)}</ul></main></body></html>
`.markup;
}

const TEXT_COLUMNS = [
  ...(['language', 'level', 'messageId', 'serial', 'text'] as const),
  ...(['requestedAt', 'startedAt', 'withdrawnAt', 'endedAt', 'stopsUnconfirmed'] as const),
];

/** A row for each text and part, whole in itself, so that the sheet can be sorted and filtered. */
export function reportSheet({ id, sender, identifier, status, texts }: Report): string {
  const head = ['alert', 'sender', 'identifier', 'status', ...TEXT_COLUMNS, 'group', 'name', 'code', ...COLUMNS];
  const rows = texts.flatMap((text) =>
    groupsOf(text).flatMap(([group, parts]) =>
      parts.map(({ name, code, cells }) => [
        ...[id, sender, identifier, status, ...TEXT_COLUMNS.map((column) => text[column] ?? undefined)],
        ...[group, name, code, ...COLUMNS.map((column) => cells[column])],
      ]),
    ),
  );
  return BYTE_ORDER_MARK + csvText([head, ...rows]);
}
