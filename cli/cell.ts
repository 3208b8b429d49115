// `cbc cell`: what the network said of one cell, for one alert or for all.
import type { CellEvidence, Spell } from '../core/evidence/view.ts';
import { findAlert } from './api/alerts.ts';
import { type Api, openApi } from './api/api.ts';
import type { ApiOptions } from './deployment-options.ts';
import { printTable } from './table.ts';
import { oneLine, print, printJson } from './terminal.ts';
import { shortTime } from './wording.ts';

export interface CellOptions extends ApiOptions {
  readonly limit: number;
}

export async function cell(name: string, alert: string | undefined, options: CellOptions): Promise<boolean> {
  const api = await openApi(options);
  if (alert !== undefined) {
    const evidence = await api.evidence((await findAlert(api, alert)).id, name);
    if (options.json) printJson(evidence);
    else printEvidence(evidence);
    return true;
  }
  const { alerts, hasMore } = await historyOf(api, name, options.limit);
  if (options.json) {
    printJson({ cell: name, alerts, hasMore });
    return true;
  }
  if (alerts.length === 0) print(`No alert has been asked of cell ${name}.`);
  for (const evidence of alerts) {
    printEvidence(evidence);
    print();
  }
  if (hasMore) print('There may be older ones; give a higher --limit.');
  return true;
}

async function historyOf(api: Api, name: string, limit: number): Promise<{ alerts: CellEvidence[]; hasMore: boolean }> {
  const alerts: CellEvidence[] = [];
  let after: string | null | undefined;
  while (after !== null && alerts.length < limit) {
    const page = await api.history(name, after);
    alerts.push(...page.alerts);
    after = page.next;
  }
  return { alerts: alerts.slice(0, limit), hasMore: after !== null || alerts.length > limit };
}

function printEvidence({ cell, alertId, identifier, status, summary, spells }: CellEvidence): void {
  print(`Cell ${cell}, alert ${alertId} (${oneLine(identifier)}, ${status})`, 'bold');
  print(summary);
  if (spells.length > 0)
    printTable([['Text', 'Serial', 'Evidence', 'From', 'Until', 'End', 'Broadcasts'], ...spells.map(rowOf)]);
}

function rowOf({ language, serial, evidence, reason, from, until, end, broadcasts }: Spell): (string | number)[] {
  return [
    language,
    serial,
    reason ?? evidence,
    shortTime(from),
    until ? shortTime(until) : '',
    end ?? '',
    broadcasts ?? '',
  ];
}
