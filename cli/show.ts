import { ADVICE } from '../core/status/alarm.ts';
import { severalGenerations } from '../core/status/generations.ts';
import { isLive } from '../core/status/listing.ts';
import { isStanding, meaningOf } from '../core/status/states.ts';
import type { AlertStatus } from '../core/status/status.ts';
import { findAlert } from './api/alerts.ts';
import { openApi } from './api/api.ts';
import type { ApiOptions } from './deployment-options.ts';
import { printPhone } from './phone.ts';
import { printTable } from './table.ts';
import { oneLine, print, printJson, printSpans, warn } from './terminal.ts';
import { shortTime, stateSpan } from './wording.ts';

export async function show(name: string, options: ApiOptions): Promise<boolean> {
  const status = await findAlert(await openApi(options), name);
  if (options.json) {
    printJson(status);
    return true;
  }
  printAlert(status);
  print();
  printPools(status);
  printFaults(status);
  warn(status.warnings);
  return true;
}

/** What it is and what it says. */
export function printAlert(alert: AlertStatus): void {
  const { id, state, sender, identifier, status, revision, receivedAt, revisedAt, continuedBy } = alert;
  printSpans([{ text: `Alert ${id} is `, style: 'bold' }, stateSpan(state)]);
  if (!isLive(state) && alert.stopUnconfirmed) print(`  ${oneLine(meaningOf(alert))}`, 'yellow');
  printTable([
    ['Sender', sender],
    ['Identifier', identifier],
    ['Status', status],
    ['Received', shortTime(receivedAt)],
    ...(revision > 1 ? [['Changed', `${shortTime(revisedAt)}, revision ${revision}`]] : []),
    ...(continuedBy ? [['Continued by', continuedBy]] : []),
  ]);
  for (const broadcast of alert.broadcasts) {
    const { text, startsAt, acceptedAt, startedAt, expiresAt, period, wholeNetwork, state } = broadcast;
    print();
    printPhone(broadcast, text);
    const until = expiresAt ? ` until ${shortTime(expiresAt)}` : isLive(state) ? ' until it is cancelled' : '';
    print(
      `  Every ${period} s from ${shortTime(startedAt ?? acceptedAt ?? startsAt)}${until}${wholeNetwork ? ', on the whole network' : ''}`,
    );
  }
}

export function printPools({ broadcasts, triggers = [] }: AlertStatus): void {
  const lines = [
    ...broadcasts.flatMap(({ language, pools }) => pools.map((pool) => ({ what: language, ...pool }))),
    ...broadcasts.flatMap((broadcast) =>
      severalGenerations(broadcast).map((one) => ({ what: broadcast.language, pool: `all ${one.generation}`, ...one })),
    ),
    ...triggers.map((trigger) => ({ what: 'trigger', pool: 'all', ...trigger })),
  ];
  if (lines.length === 0) return;
  printTable([
    ['Broadcast', 'Pool', 'State', 'Cells', 'Confirmed', 'Failed', 'Stopped'],
    ...lines.map(({ what, pool, state, cells: { requested, confirmed, failed, stopped } }) => [
      ...[what, pool, stateSpan(state)],
      ...[requested, confirmed, failed, stopped],
    ]),
  ]);
}

export function printFaults({ faults }: AlertStatus): void {
  if (faults.length > 0) print();
  for (const fault of faults.toSorted((a, b) => Number(isStanding(b)) - Number(isStanding(a)))) {
    const { kind, pool, message, since } = fault;
    const label = isStanding(fault) ? ({ text: 'Fault', style: 'red' } as const) : { text: 'Earlier fault' };
    printSpans([label, { text: ` ${kind} in pool ${pool}, from ${shortTime(since)}` }]);
    print(`  ${oneLine(message)}`);
    // A CBC of a later release may know kinds that this one does not.
    if (isStanding(fault) && kind in ADVICE) print(`  ${ADVICE[kind].action}`);
  }
}
