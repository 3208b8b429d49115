// The steps of the EXTRA cases in which the network changes under an alert.
import type { Bench } from '../bench.ts';
import { channel } from '../channels.ts';
import {
  expectCleared,
  expectNoFault,
  expectOffAir,
  expectOnAir,
  expectReport,
  expectShown,
  expectState,
  flagged,
  start,
} from '../expect.ts';
import { expectRound, expectStop, expectWrite } from '../expect-wire.ts';
import { ALL_ENBS, areaOf, cellsOf, enbsIn, named, without } from '../grid.ts';
import { cancel, infoOf, send, warningOf } from '../warning.ts';
import { expectAlarm, expectInTrail, FLOOD, finish, mark, requestsSince } from './common.ts';
import { expectLoss, expectReload, failCells, recover } from './failrestart-steps.ts';

export async function restartUnderAlerts(bench: Bench, { tac }: { tac: number }): Promise<void> {
  const enbs = enbsIn(tac);
  const [failing, sudden] = [named(tac * 10 + 1), named(tac * 10 + 2)];
  const live = [
    await start(bench, [warningOf(bench, FLOOD, { enbs })]),
    await start(bench, [warningOf(bench, channel(4383), { enbs, expires: undefined })]),
  ];
  const cancelled = await start(bench, [warningOf(bench, FLOOD, { enbs })]);
  await finish(bench, cancelled);

  const cells = cellsOf([failing]);
  await failCells(bench, cells);
  const losses = [];
  for (const alert of live) losses.push({ alert, alarm: await expectLoss(bench, alert, 'cell-failure', cells) });
  // Ten periods pass, so a reload with the first count would show.
  bench.skip(900);
  await recover(bench, cells, losses);

  // An eNB may also restart with no failure before it.
  const since = mark(bench);
  await bench.client.restart(sudden);
  for (const alert of live) {
    const [broadcast] = alert.broadcasts;
    await expectReload(bench, broadcast, sudden, since);
    await expectOnAir(bench, broadcast);
    expectShown(bench, broadcast);
    await expectInTrail(bench, alert, 'the restart', {
      type: 'restart',
      ...(!bench.generation.isController && { enb: sudden }),
    });
    await expectState(bench, alert, 'active');
  }
  bench.equal('The cancelled alert is not written again', bench.wire('write', cancelled.broadcasts[0]).length, 1);
  await expectOffAir(bench, cancelled.broadcasts[0]);
}

export async function losePool(bench: Bench): Promise<void> {
  const live = await start(bench, [warningOf(bench, FLOOD)]);
  const cancelled = await start(bench, [warningOf(bench, channel(4375))]);
  await bench.client.setFaults({ unreachableMmes: ['centre-1'] });
  const link = await expectAlarm(bench, 'pool-unreachable', { pool: 'centre' });

  // The report of this restart is lost, as no connector is there to hear it.
  await bench.client.restart(named(2001));
  await expectOnAir(bench, live.broadcasts[0], cellsOf(enbsIn(200).slice(1, 3)));
  await cancel(bench, cancelled);
  const waiting = await send(bench, [warningOf(bench, channel(4370))]);
  const faults = [
    await flagged(bench, cancelled, { kind: 'out-of-reach', words: 'centre' }),
    await flagged(bench, waiting, { kind: 'out-of-reach', words: 'centre', cells: cellsOf(enbsIn(200).slice(0, 3)) }),
  ];
  await expectState(bench, cancelled, 'stopping');
  await expectState(bench, waiting, 'failed');
  await expectOffAir(bench, waiting.broadcasts[0]);

  const since = mark(bench);
  await bench.client.setFaults({});
  for (const alert of [live, waiting]) {
    const [broadcast] = alert.broadcasts;
    await expectOnAir(bench, broadcast);
    await expectState(bench, alert, 'active');
    for (const write of bench.wire('write', broadcast)) expectWrite(bench, write, broadcast);
    expectShown(bench, broadcast);
  }
  await expectReport(bench, waiting, 'Ack', 'active');

  const [ended] = cancelled.broadcasts;
  await expectState(bench, cancelled, 'stopped');
  await expectOffAir(bench, ended);
  const kinds = bench.wire(undefined, ended).filter(({ index, direction }) => index >= since && direction === 'to-mme');
  bench.equal('The cancelled alert gets Stops, and no write', [...new Set(kinds.map(({ kind }) => kind))], ['stop']);
  for (const alarm of [link, ...faults.map((fault) => fault.alarm)]) await expectCleared(bench, alarm);
}

export async function replaceCellList(bench: Bench): Promise<void> {
  const area = enbsIn(200);
  const [leaving, coming] = [area.slice(0, 1), area.slice(3)];
  const startIn = (enbs: readonly string[]): ReturnType<typeof start> => {
    const warning = warningOf(bench, FLOOD, { enbs });
    return start(bench, [warning], { infos: [infoOf({ ...warning, enbs: area })] });
  };
  await bench.replaceCellList(without(ALL_ENBS, coming));
  const [bare, withArea] = [await startIn(without(area, coming)), await startIn(without(area, coming))];

  await bench.replaceCellList(without(ALL_ENBS, leaving));
  const later = await startIn(without(area, leaving));
  for (const [alert, changes] of [
    [bare, {}],
    [withArea, { infos: withArea.message.infos }],
  ] as const) {
    await expectOnAir(bench, alert.broadcasts[0], cellsOf(without(area, leaving)));
    await cancel(bench, alert, changes);
    await expectState(bench, alert, 'stopped');
    await expectOffAir(bench, alert.broadcasts[0]);
  }
  await expectOnAir(bench, later.broadcasts[0]);
}

export async function restartWhereCancelled(bench: Bench): Promise<void> {
  const alert = await send(bench, [warningOf(bench, FLOOD, { enbs: undefined })]);
  const [broadcast] = alert.broadcasts;
  await expectState(bench, alert, 'active');
  await expectOnAir(bench, broadcast);

  const [spared, warned] = [named(2001), named(2003)];
  const part = [spared, named(2002)];
  const rest = cellsOf(without(ALL_ENBS, part));
  await cancel(bench, alert, { infos: [{ language: FLOOD.language, areas: [areaOf(part)] }] });
  await expectState(bench, alert, 'active');
  await expectRound(bench, 'stop', broadcast, { cells: cellsOf(part) });
  await expectOnAir(bench, broadcast, rest);

  // Restarts are taken in order, so the reload of the second shows that the first has been dealt with.
  const since = mark(bench);
  await bench.client.restart(spared);
  await bench.client.restart(warned);
  await expectReload(bench, broadcast, warned, since);
  await expectState(bench, alert, 'active');
  await expectOnAir(bench, broadcast, rest);
  const others = requestsSince(bench, since).filter(
    ({ cells }) => !cells || without(cells, cellsOf([warned])).length > 0,
  );
  bench.equal('No other request follows the restarts', others.length, 0);

  await cancel(bench, alert);
  await expectState(bench, alert, 'stopped');
  await expectOffAir(bench, broadcast);
  await expectNoFault(bench, alert);
}

interface Stall {
  readonly fault: 'heldMmes' | 'muteMmes';
  readonly tac: number;
  readonly mmes: readonly string[];
}

export async function cancelUnansweredWrite(bench: Bench, { fault, tac, mmes }: Stall): Promise<void> {
  await bench.client.setFaults({ [fault]: mmes });
  const alert = await send(bench, [warningOf(bench, FLOOD, { enbs: enbsIn(tac) })]);
  const [broadcast] = alert.broadcasts;
  const { mme } = await bench.until('An MME gets the write', () => bench.wire('write')[0]);
  // The rest of the pool is well, so a Stop through it alone would overtake the write.
  await bench.client.setFaults({ [fault]: [mme] });

  await cancel(bench, alert);
  const stop = await bench.until('That MME gets a Stop', () => bench.wire('stop').find((seen) => seen.mme === mme));
  expectStop(bench, stop, broadcast);
  bench.equal('The write is still unanswered', bench.wire('write-response').length, 0);
  await expectState(bench, alert, 'stopping');

  await bench.client.setFaults({});
  await expectState(bench, alert, 'stopped');
  bench.equal('The write was accepted after all', bench.wire('write-response')[0]?.cause, 0);
  await expectOffAir(bench, broadcast);
  bench.equal('It is not written again', bench.wire('write').length, 1);
}
