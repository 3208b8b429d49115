// `cbc report`: the summary of an alert that a regulator asks for.
import { groupsOf, reportPage, reportSheet, shareOf, timesOf } from '../core/evidence/documents.ts';
import type { Report } from '../core/evidence/view.ts';
import { findAlert } from './api/alerts.ts';
import { openApi } from './api/api.ts';
import type { ApiOptions } from './deployment-options.ts';
import { writeWholeFile } from './files.ts';
import { printPhone } from './phone.ts';
import { printTable } from './table.ts';
import { jsonText, print, printJson, printSpans } from './terminal.ts';
import { stateSpan } from './wording.ts';

export interface ReportOptions extends ApiOptions {
  readonly html?: boolean;
  readonly csv?: boolean;
  readonly file?: string;
}

export async function report(name: string, options: ReportOptions): Promise<boolean> {
  const { file, json, html, csv } = options;
  const api = await openApi(options);
  const made = await api.report((await findAlert(api, name)).id);
  const isCsv = csv || (!html && /\.csv$/i.test(file ?? ''));
  const isJson = !html && !csv && /\.json$/i.test(file ?? '');
  const document = (): string => (isJson ? jsonText(made) : isCsv ? reportSheet(made) : reportPage(made));

  if (file !== undefined) {
    await writeWholeFile(file, document());
    if (json) printJson({ id: made.id, file });
    else print(`Wrote the report of alert ${made.id} to ${file}.`);
  } else if (json) printJson(made);
  else if (html || csv) process.stdout.write(document());
  else printReport(made);
  return true;
}

function printReport({ id, state, texts }: Report): void {
  printSpans([{ text: `Alert ${id} is `, style: 'bold' }, stateSpan(state)]);
  if (texts.length === 0) print('No text of it was sent to the network.');
  for (const text of texts) {
    print();
    printPhone(text, text.text);
    printTable(timesOf(text));
    print();
    printTable([
      ['Where', 'Cells', 'Confirmed', 'Unconfirmed', 'Failed', 'Share'],
      ...groupsOf(text)
        .flatMap(([, parts]) => parts)
        .map(({ name, cells }) => [
          name,
          cells.requested,
          cells.confirmed,
          cells.unconfirmed,
          cells.failed,
          shareOf(cells),
        ]),
    ]);
  }
}
