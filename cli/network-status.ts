import { STATION_NAMES } from '../core/cells/stations.ts';
import type { Problem } from '../core/problem.ts';
import { counted, duration, listed } from '../core/words.ts';
import type { NetworkStatus } from '../service/query/network.ts';
import { openApi } from './api/api.ts';
import type { ApiOptions } from './deployment-options.ts';
import { printTable } from './table.ts';
import { complain, oneLine, print, printJson, printSpans } from './terminal.ts';
import { shortTime, stateSpan } from './wording.ts';

export async function networkStatus(options: ApiOptions & { readonly check?: boolean }): Promise<boolean> {
  const network = await (await openApi(options)).network();
  if (options.json) printJson(network);
  else printNetwork(network);
  const problems = options.check ? problemsOf(network) : [];
  if (!options.json) complain(problems);
  return problems.length === 0;
}

/** With every connector gone, nothing is left to raise an alarm. */
function problemsOf({ connectors, alarms }: NetworkStatus): Problem[] {
  const kinds = new Set(alarms.filter(({ severity }) => severity === 'critical').map(({ kind }) => kind));
  return [
    ...(kinds.size > 0 ? [{ code: 'critical-alarm', message: `a critical alarm is open: ${listed([...kinds])}` }] : []),
    ...(connectors.some(({ alive }) => alive) ? [] : [{ code: 'no-connector', message: 'no connector is alive' }]),
  ];
}

function printNetwork(network: NetworkStatus): void {
  printLinks(network);
  printCellsDown(network);
  printAlarms(network);
  const { cellList } = network;
  if (cellList) {
    print(`\nCell list: ${counted(cellList.cells, 'cell')}, imported ${shortTime(cellList.importedAt)}`, 'bold');
    print(`  Version ${cellList.version}`);
  }
}

function printLinks({ at, connectors, pools }: NetworkStatus): void {
  const alive = connectors.filter((connector) => connector.alive).length;
  const reached = pools.filter(({ state }) => state === 'up').length;
  const summary = `Links: ${reached} of ${counted(pools.length, 'pool')} reached, ${counted(alive, 'connector')} alive`;
  print(summary, reached < pools.length ? ['bold', 'red'] : 'bold');
  printTable([
    ['Pool', 'MME', ...connectors.map(({ name }) => name)],
    ...pools.flatMap((pool) =>
      pool.mmes.map(({ name, links, drained }) => [
        pool.name,
        drained ? `${name} (drained)` : name,
        ...links.map(({ state }) => stateSpan(state)),
      ]),
    ),
    [
      'Heartbeat',
      '',
      ...connectors.map(({ heartbeatAt }) => `${duration((Date.parse(at) - Date.parse(heartbeatAt)) / 1000)} ago`),
    ],
  ]);
  for (const { name, state, drained } of pools.flatMap(({ mmes }) => mmes)) {
    if (state === 'silent') print(`  ${name} is linked, but left its last request unanswered.`, 'red');
    if (drained)
      print(`  ${name} was drained by ${oneLine(drained.by)}, ${shortTime(drained.at)}: ${oneLine(drained.reason)}`);
  }
  if (alive === 0) print('  No connector is alive, so no alert can start or stop.', 'red');
}

function printCellsDown({ pools }: NetworkStatus): void {
  const down = pools.filter(({ cellsDown }) => cellsDown.count > 0);
  const total = down.reduce((sum, { cellsDown }) => sum + cellsDown.count, 0);
  print(`\nCells down: ${total > 0 ? total.toLocaleString('en-GB') : 'none reported'}`, 'bold');
  printTable(
    down.map(({ name, rat, cells, cellsDown, enbsDown }) => [
      name,
      cellsDown.count,
      `of ${counted(cells, 'cell')}`,
      `${STATION_NAMES[rat]} ${listed(enbsDown.ids, 3, enbsDown.count)}`,
    ]),
  );
}

function printAlarms({ alarms, alarmCount }: NetworkStatus): void {
  print(`\nOpen alarms: ${alarmCount || 'none'}`, 'bold');
  for (const { severity, kind, alertId, at, message, action, runbook, key, acknowledged } of alarms) {
    printSpans([
      { text: `  ${severity}`, style: severity === 'critical' ? 'red' : 'yellow' },
      { text: ` ${kind}${alertId ? `, alert ${alertId}` : ''}, ${shortTime(at)}` },
    ]);
    for (const line of [oneLine(message), action, `See ${runbook}. Its key is ${key}`]) print(`    ${line}`);
    if (!acknowledged) continue;
    const { by, note } = acknowledged;
    print(`    Acknowledged by ${oneLine(by)}, ${shortTime(acknowledged.at)}${note ? `: ${oneLine(note)}` : ''}`);
  }
  if (alarmCount > alarms.length) print(`  and ${alarmCount - alarms.length} more`);
}
