// What the network said of each cell: by alert, by cell, and as a report.
import pLimit from 'p-limit';
import { actsFor, type Caller } from '../../core/access/caller.ts';
import { heldStatus } from '../../core/approval/view.ts';
import { type CellId, formatCell } from '../../core/cells/ids.ts';
import { cellEvidence, cellsNamed } from '../../core/evidence/cell.ts';
import { reportPage, reportSheet } from '../../core/evidence/documents.ts';
import type { CellEvidence, CellHistory, Report } from '../../core/evidence/view.ts';
import { quote } from '../../core/problem.ts';
import { statusOf } from '../../core/status/status.ts';
import type { Services } from '../../store/store.ts';
import { type Answer, jsonAnswer, RequestError } from '../http/answer.ts';
import { cursorOf } from '../http/request.ts';
import { type Call, type Routes, withAccess } from '../http/route.ts';
import { alertOf, asAlert, namedBy } from '../query/named.ts';
import { readRecords, reportOf } from './read.ts';

/** A page of a cell's history ends when it has found, or looked at, so many alerts, or has taken so long. */
const PAGE = { found: 10, seen: 200, ms: 5000 };
const ALERTS_A_BATCH = 10;
const ALERTS_AT_ONCE = 5;

const download = (report: Report, extension: string, type: string, text: string): Answer => ({
  statusCode: 200,
  text,
  headers: {
    'content-type': `${type}; charset=utf-8`,
    'content-disposition': `attachment; filename="report-${report.id}.${extension}"`,
    'content-security-policy': "default-src 'none'; style-src 'unsafe-inline'; sandbox",
  },
});

const FORMATS = new Map<string, (report: Report) => Answer>([
  ['json', jsonAnswer],
  ['html', (report) => download(report, 'html', 'text/html', reportPage(report))],
  ['csv', (report) => download(report, 'csv', 'text/csv', reportSheet(report))],
]);

export const EVIDENCE_ROUTES: Routes = withAccess({
  'GET /alerts/{id}/cells/{cell}': async (call, { caller }, services) => {
    const alert = await alertOf(call, caller, services);
    return jsonAnswer(cellEvidence(alert, await readRecords(alert, services), cellsOf(call)));
  },

  'GET /cells/{cell}': async (call, { caller }, services) =>
    jsonAnswer(await historyOf(cellsOf(call), cursorOf(call), caller, services)),

  'GET /alerts/{id}/report': async (call, { caller }, services) => {
    const { format = 'json' } = call.query;
    const answer = FORMATS.get(format);
    if (!answer) throw new RequestError(400, 'bad-query', `format is ${quote(format)}; give json, html or csv`);
    const { store, now } = services;
    const named = await namedBy(call, caller, services);
    const { state } =
      'state' in named
        ? heldStatus(named, caller, now())
        : statusOf(named, await store.deliveries.summaries(named.id), now());
    return answer(await reportOf(asAlert(named), state, services));
  },
});

function cellsOf({ params: { cell = '' } }: Call): CellId[] {
  const cells = cellsNamed(cell);
  if (cells.length > 0) return cells;
  const forms = 'MCC-MNC-ECI or MCC-MNC-NCI in decimal, gsm:MCC-MNC-LAC-CI or umts:MCC-MNC-LAC-SAC';
  throw new RequestError(400, 'bad-cell', `${quote(cell)} is no cell; write ${forms}`);
}

async function historyOf(
  cells: readonly CellId[],
  after: string | undefined,
  caller: Caller,
  services: Services,
): Promise<CellHistory> {
  const { store, now } = services;
  const deadline = now() + PAGE.ms;
  const senders = caller.senders === 'all' ? undefined : caller.senders;
  const evidenceOf = async (id: string): Promise<CellEvidence[]> => {
    const alert = await store.alerts.alert(id);
    if (!alert || !actsFor(caller, alert.sender)) return [];
    const evidence = cellEvidence(alert, await readRecords(alert, services), cells);
    return evidence.spells.length > 0 ? [evidence] : [];
  };
  const alerts: CellEvidence[] = [];
  let next = after;
  for (let seen = ALERTS_A_BATCH; ; seen += ALERTS_A_BATCH) {
    const batch = await store.alerts.list(ALERTS_A_BATCH, next, senders);
    alerts.push(...(await pLimit(ALERTS_AT_ONCE).map(batch.ids, evidenceOf)).flat());
    next = batch.next;
    if (!next || alerts.length >= PAGE.found || seen >= PAGE.seen || now() >= deadline) {
      return { cell: formatCell(cells[0] as CellId), alerts, next: next ?? null };
    }
  }
}
