// ERROR-3, 4, 5, 8 and 9 beyond SBc-AP: a peer's message that cannot be read is flagged, and loses nothing.
import type { FaultsInput } from '../../simulator/simulator.ts';
import type { Bench } from '../bench.ts';
import { expectCounts, expectOffAir, expectOnAir, expectShown, expectState, flagged, start } from '../expect.ts';
import { cellsOf, enbsIn } from '../grid.ts';
import { type Accepted, cancel, cellsIn, send, warningOf } from '../warning.ts';
import { expectAlarm, FLOOD, seenSince } from './common.ts';
import { expectAssociationsKept } from './error-indications.ts';

const MME = 'centre-1';

type Garbling = NonNullable<FaultsInput['garbled']>[number];

/** Spoils the first message that names the cells of a request. */
function garbleAnswer(bench: Bench, procedure: 'write' | 'stop', part?: Garbling['part']): Promise<void> {
  const message = `${procedure}-${bench.generation.isController ? 'response' : 'indication'}` as const;
  return bench.client.setFaults({ garbled: [{ message, part, times: 1 }] });
}

/** An AMF is told by the status of its call. */
async function expectTold(bench: Bench): Promise<void> {
  await expectAlarm(bench, 'faulty-message', { mme: MME }, bench.generation.peer);
  if (bench.generation.isController) {
    await bench.until('The peer gets an Error Indication', () => seenSince(bench, 0, 'error-indication')[0]);
  }
  expectAssociationsKept(bench);
}

async function expectShownEverywhere(bench: Bench, { broadcasts: [broadcast] }: Accepted): Promise<void> {
  await expectOnAir(bench, broadcast);
  expectShown(bench, broadcast);
}

export async function garbledWrite(bench: Bench): Promise<void> {
  await garbleAnswer(bench, 'write');
  const alert = await send(bench, [warningOf(bench, FLOOD)]);
  await expectTold(bench);
  // A BSC or an RNC is asked again. A gNB's answer that names no broadcast leaves its cells unconfirmed.
  if (bench.generation.isController) await expectState(bench, alert, 'active');
  else await flagged(bench, alert, { kind: 'not-scheduled' });
  await expectShownEverywhere(bench, alert);
}

export async function garbledCells(bench: Bench): Promise<void> {
  await garbleAnswer(bench, 'write', 'cells');
  const alert = await send(bench, [warningOf(bench, FLOOD)]);
  const [broadcast] = alert.broadcasts;
  await flagged(bench, alert, { kind: 'faulty-message', mme: MME });
  await expectState(bench, alert, 'active');
  const indicated = bench.wire('write-indication').flatMap(({ cells = [] }) => cells);
  bench.check('The spoilt message has hidden some cells', indicated.length < cellsIn(broadcast).length);
  const confirmed = bench.generation.isController ? cellsIn(broadcast).length : indicated.length;
  await expectCounts(bench, alert, broadcast, { confirmed, failed: 0 });
  await expectShownEverywhere(bench, alert);
}

async function stopUnder(bench: Bench, part?: Garbling['part']): Promise<Accepted> {
  const alert = await start(bench, [warningOf(bench, FLOOD)]);
  await garbleAnswer(bench, 'stop', part);
  await cancel(bench, alert);
  await expectTold(bench);
  await expectOffAir(bench, alert.broadcasts[0]);
  await expectState(bench, alert, 'stopped');
  return alert;
}

export async function garbledStop(bench: Bench): Promise<void> {
  await stopUnder(bench);
  bench.equal('The cells that it hid get a second Stop', bench.wire('stop').length, 2);
}

export async function garbledEmptyList(bench: Bench): Promise<void> {
  const alert = await stopUnder(bench, 'side-list');
  const [broadcast] = alert.broadcasts;
  await expectCounts(bench, alert, broadcast, { stopped: cellsIn(broadcast).length });
  bench.equal('There is one Stop', bench.wire('stop').length, 1);
}

export async function garbledFailure(bench: Bench): Promise<void> {
  const [failing = '', ...others] = enbsIn(200);
  const alert = await start(bench, [warningOf(bench, FLOOD, { enbs: [failing, ...others] })]);
  await bench.client.setFaults({ garbled: [{ message: 'failure' }] });
  await bench.client.fail(cellsOf([failing]));
  await expectAlarm(bench, 'faulty-message', { mme: MME }, bench.generation.peer);
  await expectOnAir(bench, alert.broadcasts[0], cellsOf(others));
  await bench.client.restart(failing);
  await expectShownEverywhere(bench, alert);
  await expectState(bench, alert, 'active');
  expectAssociationsKept(bench);
}
