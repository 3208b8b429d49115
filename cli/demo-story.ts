// The tables and frames of `cbc demo`.

import { sameBroadcast } from '../core/cbs/serial.ts';
import type { AlertStatus } from '../core/status/status.ts';
import { counted, listed } from '../core/words.ts';
import type { TrailEvent } from '../lab/client.ts';
import type { OnAir } from '../lab/simulator/simulator.ts';
import { printPhone } from './phone.ts';
import { printTable } from './table.ts';
import { print } from './terminal.ts';

/** Each request in the audit trail, with its response and the cells that its indications named. */
export function showAnswers(events: readonly TrailEvent[]): void {
  const rows = events
    .filter(({ type }) => type === 'request')
    .map(({ mme = '', procedure, messageId = 0, serial = 0, cells }) => {
      const answers = events.filter(
        (event) =>
          event.mme === mme &&
          event.procedure === procedure &&
          event.messageId === messageId &&
          event.serial === serial,
      );
      const reported = answers.reduce(
        (sum, event) => sum + (event.type === 'indication' ? (event.cells?.count ?? 0) : 0),
        0,
      );
      const response = answers.find(({ type }) => type === 'response')?.meaning ?? 'none';
      const request = procedure === 'write' ? 'Write-Replace' : 'Stop';
      return [mme, request, String(messageId), String(serial), cells?.count ?? 'all', response, reported];
    })
    .sort((a, b) => `${a[0]} ${a[2]}`.localeCompare(`${b[0]} ${b[2]}`));
  printTable([['MME', 'Request', 'Identifier', 'Serial', 'Cells', 'Response', 'Cells confirming'], ...rows]);
}

export function showPhones({ broadcasts }: AlertStatus, air: readonly OnAir[]): void {
  for (const broadcast of broadcasts) {
    const { language, state, startsAt } = broadcast;
    const heard = air.find((entry) => sameBroadcast(entry, broadcast));
    if (heard) printPhone(broadcast, heard.text);
    else
      print(
        `  The broadcast in ${language} is ${state === 'scheduled' ? `scheduled for ${startsAt}` : `not on air: ${state}`}.`,
      );
  }
}

export function showCells({ broadcasts, faults }: AlertStatus, air: readonly OnAir[]): void {
  const rows = broadcasts.flatMap(({ language, pools }) =>
    pools.map(({ pool, state, cells }) => [language, pool, cells.requested, cells.confirmed, cells.failed, state]),
  );
  printTable([['Language', 'Pool', 'Requested', 'Confirmed', 'Failed', 'State'], ...rows]);
  const cells = [...new Set(air.flatMap((entry) => entry.cells))];
  print(`  On air in ${counted(cells.length, 'cell')}: ${listed(cells, 3)}.`);
  for (const { message } of faults) print(`  Fault: ${message}.`);
}
