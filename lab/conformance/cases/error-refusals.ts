// ERROR-1 and 2: an MME that does not understand an IE of our request.
import type { Diagnostics } from '../../../radio/sbcap/messages.ts';
import type { AlarmMessage } from '../../client.ts';
import type { Bench } from '../bench.ts';
import type { Case } from '../case.ts';
import {
  expectCleared,
  expectCounts,
  expectOffAir,
  expectOnAir,
  expectReport,
  expectShown,
  expectState,
  flagged,
  start,
} from '../expect.ts';
import { expectResponse, expectStop, expectWrite } from '../expect-wire.ts';
import { enbsIn, POOLS } from '../grid.ts';
import { type Accepted, cancel, cellsIn, send, warningOf } from '../warning.ts';
import { ID } from '../wire/sbcap.ts';
import { has, ieValue, type Seen } from '../wire/seen.ts';
import { expectInTrail, FLOOD, runFor } from './common.ts';

/** In CBSP and SABP it is "parameter value invalid". */
const NOT_RECOGNISED = 1;
const BAD_REQUEST = 400;

/** Only a simulated MME names the IE. */
const wordsFor = ({ generation: { name } }: Bench, ie: number): string =>
  name === '4G' ? `(IE ${ie})` : name === '5G' ? `HTTP ${BAD_REQUEST}` : 'parameter value invalid';

export function expectDiagnostics(bench: Bench, seen: Seen, id: number): void {
  bench.equal(
    `Criticality Diagnostics has one item: reject, IE ${id}, not understood`,
    ieValue<Diagnostics>(seen, ID.diagnostics)?.ies,
    [{ criticality: 'reject', id, typeOfError: 'not-understood' }],
  );
}

async function expectRefusal(bench: Bench, alert: Accepted, procedure: 'write' | 'stop', ie: number): Promise<Seen> {
  const [broadcast] = alert.broadcasts;
  const request = await bench.until(`An MME gets the ${procedure} request`, () => bench.wire(procedure)[0]);
  (procedure === 'write' ? expectWrite : expectStop)(bench, request, broadcast);
  const cause = bench.generation.name === '5G' ? BAD_REQUEST : NOT_RECOGNISED;
  const response = await expectResponse(bench, request, { cause, diagnostics: true });

  const { messageId, serial } = broadcast;
  const fields = { type: 'response', mme: request.mme, procedure, messageId, serial } as const;
  const entry = await expectInTrail(bench, alert, 'the refusal', fields);
  const { diagnostics, cellOutcomes } = entry;
  const verdict = cellOutcomes?.find(({ cells }) => cells.count > 0) ?? entry;
  bench.equal('The audit trail has its cause', verdict.cause, cause);
  if (bench.generation.name !== '4G') return request;
  bench.check(`The request has IE ${ie}`, has(request, ie));
  expectDiagnostics(bench, response, ie);
  bench.check('The audit trail names the IE', `${diagnostics}`.includes(`(IE ${ie})`), diagnostics);
  return request;
}

async function refuseWrite(bench: Bench, { ie }: { ie: number }): Promise<void> {
  await bench.client.setFaults({ refusals: [{ procedure: 'write', cause: NOT_RECOGNISED, ie }] });
  const alert = await send(bench, [warningOf(bench, FLOOD, ie === ID.extendedPeriod ? { period: 4096 } : {})]);
  const [broadcast] = alert.broadcasts;
  const cells = cellsIn(broadcast);
  await expectRefusal(bench, alert, 'write', ie);
  await expectState(bench, alert, 'failed');
  await expectCounts(bench, alert, broadcast, { confirmed: 0, failed: cells.length });
  const { alarm } = await flagged(bench, alert, { kind: 'write-refused', cells, words: wordsFor(bench, ie) });
  bench.check('The alarm names the MME', alarm.message.includes('centre-1'), alarm.message);
  await expectOffAir(bench, broadcast);
  expectShown(bench, broadcast, []);

  await cancel(bench, alert);
  await expectState(bench, alert, 'stopped');
  await expectCleared(bench, alarm);
  bench.equal('The write, which would be refused again, went once', bench.wire('write').length, 1);
}

/** Each in a pool of its own, so that they can run together. */
const STOP_ROWS = [
  { label: 'Message Identifier', ie: ID.messageId, pool: POOLS[0] },
  { label: 'Serial Number', ie: ID.serial, pool: POOLS[1] },
  { label: 'List of TAIs', ie: ID.tais, pool: POOLS[2] },
];

async function refuseStops(bench: Bench): Promise<void> {
  const refusals = STOP_ROWS.flatMap(({ ie, pool }) =>
    pool.mmes.map((mme) => ({ mme, procedure: 'stop' as const, cause: NOT_RECOGNISED, ie })),
  );
  await bench.client.setFaults({ refusals });
  const stuck: { label: string; alert: Accepted; alarm: AlarmMessage }[] = [];
  const all = { sampleSize: STOP_ROWS.length };

  const refuse = async (one: Bench, { label, ie, pool }: (typeof STOP_ROWS)[number]): Promise<void> => {
    const alert = await start(one, [warningOf(one, FLOOD, { enbs: enbsIn(pool.tacs[0]), period: 1 })]);
    const [broadcast] = alert.broadcasts;
    await runFor(one, broadcast, 1);
    await cancel(one, alert);
    const { mme } = await expectRefusal(one, alert, 'stop', ie);
    const { alarm, report } = await flagged(one, alert, { kind: 'stop-refused', mme, words: wordsFor(one, ie) });
    one.equal('The report says stopping', report.state, 'stopping');
    await expectState(one, alert, 'stopping');
    await expectOnAir(one, broadcast);
    stuck.push({ label: `${label}, once the MME accepts`, alert, alarm });
  };
  await bench.each(STOP_ROWS, refuse, all);

  await bench.client.setFaults({});
  // Past the pause before a retry, and short of a time-out.
  bench.skip(60);
  const retry = async (one: Bench, { alert, alarm }: (typeof stuck)[number]): Promise<void> => {
    await expectState(one, alert, 'stopped');
    await expectOffAir(one, alert.broadcasts[0]);
    await expectCleared(one, alarm);
    await expectReport(one, alert, 'Ack', 'stopped');
  };
  await bench.each(stuck, retry, all);
}

const WRITE_ROWS = [
  { label: 'Message Identifier', ie: ID.messageId },
  { label: 'Serial Number', ie: ID.serial },
  { label: 'List of TAIs', ie: ID.tais },
  { label: 'Repetition Period', ie: ID.period },
  { label: 'Extended Repetition Period', ie: ID.extendedPeriod },
  { label: 'Number of Broadcasts Requested', ie: ID.count },
  { label: 'Concurrent Warning Message Indicator', ie: ID.concurrent },
];

export const REFUSAL_CASES: readonly Case[] = [
  {
    id: 'ERROR-1',
    title: 'The MME does not understand an IE of a write',
    given: 'A response with cause 1 and diagnostics, for each of the seven IEs with criticality reject.',
    expected: 'Nothing is on air, and the alert has failed. Flagged with the IE.',
    run: (bench) =>
      bench.each(bench.generation.name === '4G' ? WRITE_ROWS : WRITE_ROWS.slice(0, 1), refuseWrite, { together: 1 }),
  },
  {
    id: 'ERROR-2',
    title: 'The MME does not understand an IE of a Stop',
    given: 'A response with cause 1 and diagnostics, for each of the three IEs with criticality reject that we send.',
    expected: 'Still on air, and stopping. Flagged with the IE, and retried until the MME accepts.',
    notes: [
      'Iteration 4 cannot apply: we never send Stop-All Indicator.',
      'The description puts the IE in a write, and the title and the results in a Stop. We follow the results.',
    ],
    skipsClock: true,
    run: refuseStops,
  },
];
