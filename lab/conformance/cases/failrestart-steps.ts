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
import { type Accepted, type Broadcast, cellsIn, confirmedOf } from '../warning.ts';
import type { Seen } from '../wire/seen.ts';
import { expectInLog, expectInTrail, mark, seenSince } from './common.ts';

const enbsOf = (cells: readonly string[]): string[] => [...new Set(cells.map(enbOfCell))];

/** Takes cells down, and checks the PWS Failure of each of their eNBs. */
export async function failCells(bench: Bench, cells: readonly string[]): Promise<void> {
  const since = mark(bench);
  await bench.client.fail(cells);
  if (bench.generation.isController) {
    const named = seenSince(bench, since, 'failure').flatMap((failure) => failure.cells ?? []);
    bench.sameSet('Failures name those cells', [...new Set(named)], cells);
    for (const cell of cells) await expectInLog(bench, `the failure of ${cell}`, { message: 'PWS Failure' }, cell);
    return;
  }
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
  const confirmed = confirmedOf(bench, broadcast, sound.length);
  await expectCounts(bench, alert, broadcast, { confirmed, failed: cells.length });
  await expectOnAir(bench, broadcast, sound);
  if (kind === 'cell-failure') await expectInTrail(bench, alert, 'the PWS Failure', { type: 'failure' });
  return alarm;
}

/** Each connector hears of a restart from each MME of the pool, so there may be more than one. */
export async function expectReload(bench: Bench, broadcast: Broadcast, enb: string, since: number): Promise<void> {
  if (bench.generation.isController) return expectCellsReloaded(bench, broadcast, cellsOf([enb]), since);
  const reloads = await bench.until(`Message ${broadcast.messageId} is written again for eNB ${enb}`, () => {
    const found = bench.wire('write', broadcast).filter(({ index, enbs }) => index >= since && enbs?.includes(enb));
    return found.length > 0 && found;
  });
  for (const reload of reloads) expectWrite(bench, reload, broadcast, { cells: cellsOf([enb]), enb });
}

/** A BSC or an RNC tells of each cell by itself, and the CBC may take several together. */
async function expectCellsReloaded(bench: Bench, broadcast: Broadcast, cells: string[], since: number): Promise<void> {
  const reloads = (): Seen[] => bench.wire('write', broadcast).filter(({ index }) => index >= since);
  await bench.until(`Message ${broadcast.messageId} is written again in ${cells.join(', ')}`, () =>
    cells.every((cell) => reloads().some((reload) => reload.cells?.includes(cell))),
  );
  const restarted = seenSince(bench, since, 'restart').flatMap((restart) => restart.cells ?? []);
  for (const reload of reloads()) {
    expectWrite(bench, reload, broadcast, {
      cells: restarted.filter((cell, i) => reload.cells?.includes(cell) && restarted.indexOf(cell) === i),
    });
  }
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
    const confirmed = confirmedOf(bench, broadcast, cellsIn(broadcast).length);
    await expectCounts(bench, alert, broadcast, { confirmed, failed: 0 });
    await expectState(bench, alert, 'active');
    await expectCleared(bench, alarm);
    await expectReport(bench, alert, 'Ack', 'active', reported);
  }
}
