// The tables and frames of `cbc demo`.

import { sameBroadcast } from '../core/cbs/serial.ts';
import { GENERATIONS, RATS } from '../core/cells/generations.ts';
import { countByRat } from '../core/cells/stations.ts';
import type { Sample } from '../core/delivery/summary.ts';
import type { Network } from '../core/network/network.ts';
import { CAPABILITIES } from '../core/policy/capabilities.ts';
import { PROTOCOLS } from '../core/policy/protocols.ts';
import type { AlertStatus } from '../core/status/status.ts';
import { counted, listed } from '../core/words.ts';
import type { TrailEvent } from '../lab/client.ts';
import type { OnAir } from '../lab/simulator/simulator.ts';
import { printPhone } from './phone.ts';
import { printTable } from './table.ts';
import { print } from './terminal.ts';

export function showNetwork({ config, cells }: Network): void {
  const counts = countByRat(cells.cells);
  for (const rat of RATS) {
    for (const [protocol, pools] of Map.groupBy(
      config.pools.filter((pool) => pool.rat === rat),
      (pool) => pool.protocol,
    )) {
      const peers = counted(pools.flatMap(({ mmes }) => mmes).length, `simulated ${CAPABILITIES[protocol].peerName}`);
      const own = counted(counts[rat], `made-up ${GENERATIONS[rat].cell}`);
      print(`  ${GENERATIONS[rat].name}: ${own}, ${peers}, ${PROTOCOLS[protocol].title} on loopback.`);
    }
  }
}

/** An MME or an AMF names the cells in indications, and a BSC or an RNC in its response. */
function confirmedIn({ type, cells, cellOutcomes = [] }: TrailEvent): Sample[] {
  if (type === 'indication' && cells) return [cells];
  return cellOutcomes.filter(({ outcome }) => outcome === 'accepted').map((named) => named.cells);
}

/** Each request in the audit trail, with its response and the cells that confirmed it. */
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
      const reported = answers.flatMap(confirmedIn).reduce((sum, { count }) => sum + count, 0);
      const response = answers.find(({ type }) => type === 'response')?.meaning ?? 'none';
      const request = procedure === 'write' ? 'Write-Replace' : 'Stop';
      return [mme, request, String(messageId), String(serial), cells?.count ?? 'all', response, reported];
    })
    .sort((a, b) => `${a[0]} ${a[2]}`.localeCompare(`${b[0]} ${b[2]}`));
  printTable([['Peer', 'Request', 'Identifier', 'Serial', 'Cells', 'Response', 'Cells confirming'], ...rows]);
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
    pools
      .toSorted((a, b) => `${a.generation}`.localeCompare(`${b.generation}`))
      .map(({ pool, generation = '', state, cells }) => [
        language,
        generation,
        pool,
        cells.requested,
        cells.confirmed,
        cells.failed,
        state,
      ]),
  );
  printTable([['Language', 'Radio', 'Pool', 'Requested', 'Confirmed', 'Failed', 'State'], ...rows]);
  const cells = [...new Set(air.flatMap((entry) => entry.cells))];
  print(`  On air in ${counted(cells.length, 'cell')}: ${listed(cells, 3)}.`);
  for (const { message } of faults) print(`  Fault: ${message}.`);
}
