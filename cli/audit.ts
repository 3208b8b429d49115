// `cbc audit`: an alert's whole trail, to read or to keep.

import { csvText } from '../core/csv.ts';
import type { AuditEvent } from '../core/status/audit.ts';
import { sentenceOf } from '../core/status/audit-wording.ts';
import { noteOf } from '../core/status/note.ts';
import { counted } from '../core/words.ts';
import type { TrailEvent } from '../lab/client.ts';
import { findAlert } from './api/alerts.ts';
import { type Api, openApi } from './api/api.ts';
import type { ApiOptions } from './deployment-options.ts';
import { writeWholeFile } from './files.ts';
import { printTable } from './table.ts';
import { jsonText, print, printJson } from './terminal.ts';

export interface AuditOptions extends ApiOptions {
  readonly csv?: boolean;
  readonly file?: string;
}

/** Without it, Excel reads a file in the system's legacy code page. */
const BYTE_ORDER_MARK = '\ufeff';

export async function audit(name: string, options: AuditOptions): Promise<boolean> {
  const { file, json, csv } = options;
  const api = await openApi(options);
  const alert = await findAlert(api, name);
  const events = await trailOf(api, alert.id);
  const whole = async (): Promise<object> => ({ alert, events: await withEveryMessage(api, events) });

  if (file !== undefined) {
    const isCsv = csv || /\.csv$/i.test(file);
    await writeWholeFile(file, isCsv ? BYTE_ORDER_MARK + csvOf(events) : jsonText(await whole()));
    if (json) printJson({ id: alert.id, file, events: events.length });
    else print(`Wrote ${counted(events.length, 'event')} of alert ${alert.id} to ${file}.`);
  } else if (json) {
    printJson(await whole());
  } else if (csv) {
    process.stdout.write(csvOf(events));
  } else {
    const rows = events.map((event) => [event.at, event.type, String(event.mme ?? event.pool ?? ''), summaryOf(event)]);
    printTable([['Time', 'Event', 'Where', 'What'], ...rows], '');
  }
  return true;
}

/** Each page is in order, but one may end after the next has begun. */
async function trailOf(api: Api, id: string): Promise<TrailEvent[]> {
  const pages: TrailEvent[][] = [];
  for (let after: string | null | undefined; after !== null; ) {
    const page = await api.events(id, after);
    pages.push(page.events);
    after = page.next;
  }
  return pages.flat().sort((a, b) => Date.parse(a.at) - Date.parse(b.at));
}

/** A page leaves out a CAP message that is large or not UTF-8. An export must stand without the CBC. */
async function withEveryMessage(api: Api, events: readonly TrailEvent[]): Promise<TrailEvent[]> {
  const whole: TrailEvent[] = [];
  for (const event of events) {
    const bytes = event.cap === null ? await api.bytes(String(event.capUrl)) : undefined;
    whole.push({ ...event, capBase64: bytes?.toString('base64') });
  }
  return whole;
}

/** With the note of a Cancel, which says why. */
function summaryOf(event: TrailEvent): string {
  const { msgType, cap } = event;
  const note = msgType === 'Cancel' && typeof cap === 'string' ? noteOf(Buffer.from(cap)) : undefined;
  // It is as it was stored but for its time and its CAP, and the sentence has neither.
  return sentenceOf({ ...(event as unknown as AuditEvent), note });
}

/** The CAP is left out: a spreadsheet's cell holds 32,767 characters. */
function csvOf(events: readonly TrailEvent[]): string {
  return csvText([
    [
      'at',
      'type',
      'pool',
      'mme',
      'procedure',
      'messageId',
      'serial',
      'cells',
      'sender',
      'identifier',
      'summary',
      'details',
    ],
    ...events.map((event) => {
      const { at, type, pool, mme, procedure, messageId, serial, sender, identifier, cap: _cap, ...details } = event;
      const [poolName, ...names] = [pool, sender, identifier].map((name) => name?.toString());
      const exchange = [poolName, mme, procedure, messageId, serial, event.cells?.count];
      return [at, type, ...exchange, ...names, summaryOf(event), JSON.stringify(details)];
    }),
  ]);
}
