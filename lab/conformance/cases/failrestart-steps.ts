// Cells go down and come back, and what must follow each time.
import type { AlarmKind } from '../../../core/status/alarm.ts';
import type { AlarmMessage } from '../../client.ts';
import type { Bench } from '../bench.ts';
import {
  expectCleared,
  expectCounts,
  expectOnAir,
  expectReport,
  expectShown,
  expectState,
  flagged,
} from '../expect.ts';
import { expectWrite } from '../expect-wire.ts';
import { cellsOf, enbOfCell, without } from '../grid.ts';
import { type Accepted, type Broadcast, cellsIn } from '../warning.ts';
import { expectInLog, expectInTrail, mark, seenSince } from './common.ts';

const enbsOf = (cells: readonly string[]): string[] => [...new Set(cells.map(enbOfCell))];

/** Takes cells down, and checks the PWS Failure of each of their eNBs. */
export async function failCells(bench: Bench, cells: readonly string[]): Promise<void> {
  const since = mark(bench);
  await bench.client.fail(cells);
  for (const enb of enbsOf(cells)) {
    const ids = cells.filter((cell) => enbOfCell(cell) === enb);
    const failure = seenSince(bench, since, 'failure').find(({ enbs }) => enbs?.includes(enb));
    bench.sameSet(`A PWS Failure has the Global eNB ID ${enb}, and its failed cells`, failure?.cells, ids);
    const fields = { message: 'PWS Failure', cells: { count: ids.length, ids } };
    await expectInLog(bench, `the PWS Failure of eNB ${enb}, with its cells`, fields);
  }
}

/** The alert is off air in these cells and on air in its others, and all are told so. */
export async function expectLoss(
  bench: Bench,
  alert: Accepted,
  kind: AlarmKind,
  cells: readonly string[],
): Promise<AlarmMessage> {
  const [broadcast] = alert.broadcasts;
  const sound = without(cellsIn(broadcast), cells);
  const { alarm, report } = await flagged(bench, alert, { kind, cells, enbs: enbsOf(cells) });
  bench.equal("The report gives the fault's kind as a code", report.faults, [kind]);
  await expectState(bench, alert, 'partial');
  const confirmed = broadcast.indications ? sound.length : 0;
  await expectCounts(bench, alert, broadcast, { confirmed, failed: cells.length });
  await expectOnAir(bench, broadcast, sound);
  if (kind === 'cell-failure') await expectInTrail(bench, alert, 'the PWS Failure', { type: 'failure' });
  return alarm;
}

/** Each connector hears of a restart from each MME of the pool, so there may be more than one. */
export async function expectReload(bench: Bench, broadcast: Broadcast, enb: string, since: number): Promise<void> {
  const reloads = await bench.until(`Message ${broadcast.messageId} is written again for eNB ${enb}`, () => {
    const found = bench.wire('write', broadcast).filter(({ index, enbs }) => index >= since && enbs?.includes(enb));
    return found.length > 0 && found;
  });
  for (const reload of reloads) expectWrite(bench, reload, broadcast, { cells: cellsOf([enb]), enb });
}

export interface Loss {
  readonly alert: Accepted;
  readonly alarm: AlarmMessage;
}

/** Restarts the eNBs of these cells. Each alert is reloaded there, and its fault ends. */
export async function recover(bench: Bench, cells: readonly string[], losses: readonly Loss[]): Promise<void> {
  const [since, reported] = [mark(bench), bench.reports.length];
  for (const enb of enbsOf(cells)) await bench.client.restart(enb);
  for (const { alert, alarm } of losses) {
    const [broadcast] = alert.broadcasts;
    for (const enb of enbsOf(cells)) await expectReload(bench, broadcast, enb, since);
    await expectOnAir(bench, broadcast);
    expectShown(bench, broadcast);
    const confirmed = broadcast.indications ? cellsIn(broadcast).length : 0;
    await expectCounts(bench, alert, broadcast, { confirmed, failed: 0 });
    await expectState(bench, alert, 'active');
    await expectCleared(bench, alarm);
    await expectReport(bench, alert, 'Ack', 'active', reported);
  }
}
