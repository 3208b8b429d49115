// ERROR-1 to 9: IEs that one end cannot understand (TS 29.168, 4.5.3.4).

import type { FaultsInput } from '../../simulator/simulator.ts';
import type { Bench } from '../bench.ts';
import type { Case } from '../case.ts';
import { expectCounts, expectOffAir, expectOnAir, expectShown, expectState, flagged, start } from '../expect.ts';
import { expectIndications, expectStop, expectWrite } from '../expect-wire.ts';
import { CONTROLLERS } from '../generations.ts';
import { named, POOLS } from '../grid.ts';
import { type Accepted, cancel, cellsIn, send, warningOf } from '../warning.ts';
import { ID } from '../wire/sbcap.ts';
import { has } from '../wire/seen.ts';
import { expectInLog, FLOOD, runFor, seenSince } from './common.ts';
import { garbledCells, garbledEmptyList, garbledFailure, garbledStop, garbledWrite } from './error-garbled.ts';
import { expectAssociationsKept, type Spoiling, spoilEach, UNKNOWN_IE } from './error-indications.ts';
import { REFUSAL_CASES } from './error-refusals.ts';

const MME = 'centre-1';

interface BadList {
  readonly label: string;
  readonly faults: FaultsInput;
  /** What the alarm and the report must name. */
  readonly words: string;
}

const badLists = ({ generation }: Bench, message: 'write-response' | 'stop-response'): BadList[] => [
  { label: 'a tracking area that was not sent', faults: { strayTrackingAreas: [named(201)] }, words: named(201) },
  { label: 'another MNC', faults: { strayTrackingAreas: ['293-99-200'] }, words: '293-99-200' },
  {
    label: 'a malformed list',
    ...(generation.name === '4G'
      ? { faults: { corrupt: [{ message, ie: ID.unknownTais, how: 'undecodable' }] }, words: `IE ${ID.unknownTais}` }
      : { faults: { garbled: [{ message, part: 'side-list' }] }, words: 'unknownTaiList' }),
  },
];

/** An IE with criticality ignore is passed over, and the procedure succeeds at the first try. */
async function expectSuccess(bench: Bench, alert: Accepted, procedure: 'write' | 'stop'): Promise<void> {
  const [broadcast] = alert.broadcasts;
  const cells = cellsIn(broadcast);
  await expectState(bench, alert, procedure === 'write' ? 'active' : 'stopped');
  const [request, ...more] = bench.wire(procedure);
  const sent = bench.must(`The MME got one ${procedure} request`, more.length === 0 && request);
  await expectIndications(bench, sent, cells);
  if (procedure === 'write') {
    expectWrite(bench, sent, broadcast);
    await expectCounts(bench, alert, broadcast, { confirmed: cells.length, failed: 0 });
    await expectOnAir(bench, broadcast);
    expectShown(bench, broadcast);
  } else {
    expectStop(bench, sent, broadcast);
    await expectCounts(bench, alert, broadcast, { stopped: cells.length });
    await expectOffAir(bench, broadcast);
  }
  bench.equal('No Error Indication is sent', seenSince(bench, 0, 'error-indication').length, 0);
  expectAssociationsKept(bench);
}

async function expectListIgnored(
  bench: Bench,
  alert: Accepted,
  procedure: 'write' | 'stop',
  words: string,
): Promise<void> {
  await flagged(bench, alert, { kind: 'faulty-message', mme: MME, words });
  const responses = bench.wire(`${procedure}-response`);
  bench.equal(
    'The one response accepts',
    responses.map(({ cause }) => cause),
    [0],
  );
  if (bench.generation.name === '4G')
    bench.check(
      'It has an Unknown Tracking Area List',
      responses.every((seen) => has(seen, ID.unknownTais)),
    );
  await expectSuccess(bench, alert, procedure);
}

/** Starts an alert on a sound network, and cancels it a period later on a faulty one. */
async function cancelUnder(bench: Bench, faults: FaultsInput): Promise<Accepted> {
  await bench.client.setFaults({});
  const alert = await start(bench, [warningOf(bench, FLOOD, { period: 1 })]);
  await runFor(bench, alert.broadcasts[0], 1);
  await bench.client.setFaults(faults);
  await cancel(bench, alert);
  return alert;
}

const [WEST, CENTRE, EAST] = POOLS;

const spoilings = (list: string, ie: number): Spoiling[] => [
  { label: 'Message Identifier', ie: ID.messageId, pool: CENTRE, times: 1 },
  { label: 'Serial Number', ie: ID.serial, pool: EAST, times: 1 },
  { label: list, ie, pool: WEST, times: 1 },
];

const FAILURE_SPOILINGS: readonly Spoiling[] = [
  { label: 'Failed Cell List', ie: ID.failedCells, pool: CENTRE },
  { label: 'Global eNB ID', ie: ID.enb, pool: EAST },
  { label: 'an unknown IE', ie: UNKNOWN_IE, pool: WEST },
];

/** The other protocols have IEs of their own, or none. There the like message is spoilt. */
const onSbcap =
  (run: Case['run'], elsewhere: Case['run']): Case['run'] =>
  (bench) =>
    (bench.generation.name === '4G' ? run : elsewhere)(bench);

const NO_SUCH_LIST = { generations: CONTROLLERS, because: 'CBSP and SABP have no such list.' };

const CAUSES = 'Of the two causes allowed, we send 2 for an IE that cannot be decoded, and 1 for one that is unknown.';
const NO_ALERT =
  'With no readable Message Identifier or Serial Number the message names no alert. The alarm then names the MME, and the sender hears only of the cells that no indication confirmed.';
const ONLY_A_TITLE = 'The specification has only the title of this case.';

export const ERROR_CASES: readonly Case[] = [
  ...REFUSAL_CASES,
  {
    id: 'ERROR-3',
    title: 'A reject IE of a write indication cannot be understood',
    given: 'One of the indications has a malformed IE with criticality reject, for each of the three.',
    expected: 'An Error Indication names the IE. On air everywhere, but only the other indications confirm. Flagged.',
    notes: [CAUSES, NO_ALERT],
    settings: { indicationTimeoutSeconds: 2 },
    controllerSettings: { responseTimeoutSeconds: 2 },
    malformed: true,
    run: onSbcap(
      (bench) => spoilEach(bench, 'write-indication', spoilings('Broadcast Scheduled Area List', ID.scheduled)),
      garbledWrite,
    ),
  },
  {
    id: 'ERROR-4',
    title: 'A reject IE of a stop indication cannot be understood',
    given: 'One of the indications has a malformed IE with criticality reject, for each of the three.',
    expected: 'An Error Indication names the IE. Off air, and the cells that it hid are stopped once more. Flagged.',
    notes: [CAUSES, NO_ALERT, 'The description is that of ERROR-2. We follow the title and the results.'],
    settings: { indicationTimeoutSeconds: 2 },
    controllerSettings: { responseTimeoutSeconds: 2 },
    malformed: true,
    run: onSbcap(
      (bench) => spoilEach(bench, 'stop-indication', spoilings('Broadcast Cancelled Area List', ID.cancelled)),
      garbledStop,
    ),
  },
  {
    id: 'ERROR-5',
    title: 'A reject IE of a PWS Failure cannot be understood',
    given: 'A PWS Failure has an IE with criticality reject that is malformed or unknown.',
    expected: 'An Error Indication names the IE, and so do the log and an alarm. Nothing of the message is used.',
    notes: [ONLY_A_TITLE, CAUSES, 'No sender is told, as a PWS Failure that is rejected leaves the alerts unknown.'],
    malformed: true,
    run: onSbcap((bench) => spoilEach(bench, 'failure', FAILURE_SPOILINGS), garbledFailure),
  },
  {
    id: 'ERROR-6',
    title: "A write response's Unknown Tracking Area List cannot be understood",
    given: 'The list names a tracking area that was not sent, or another MNC, or is malformed.',
    expected: 'The list is ignored, and the alert is on air in all its cells. Flagged.',
    malformed: true,
    notOn: NO_SUCH_LIST,
    run: (bench) =>
      bench.each(
        badLists(bench, 'write-response'),
        async (one, { faults, words }) => {
          await one.client.setFaults(faults);
          await expectListIgnored(one, await send(one, [warningOf(one, FLOOD)]), 'write', words);
        },
        { together: 1, sampleSize: 3 },
      ),
  },
  {
    id: 'ERROR-7',
    title: "A stop response's Unknown Tracking Area List cannot be understood",
    given: 'The list names a tracking area that was not sent, or another MNC, or is malformed.',
    expected: 'The list is ignored, and the alert is stopped in all its cells. Flagged.',
    malformed: true,
    notOn: NO_SUCH_LIST,
    run: (bench) =>
      bench.each(
        badLists(bench, 'stop-response'),
        async (one, { faults, words }) => expectListIgnored(one, await cancelUnder(one, faults), 'stop', words),
        { together: 1, sampleSize: 3 },
      ),
  },
  {
    id: 'ERROR-8',
    title: 'Broadcast Scheduled Area List cannot be understood',
    given: 'The list is malformed in every indication of a write.',
    expected: 'An Error Indication for each. No cell counts as confirmed, and none as failed. Flagged.',
    notes: [ONLY_A_TITLE],
    settings: { indicationTimeoutSeconds: 2 },
    controllerSettings: { responseTimeoutSeconds: 2 },
    malformed: true,
    run: onSbcap(
      (bench) => spoilEach(bench, 'write-indication', [{ label: 'every indication', ie: ID.scheduled, pool: CENTRE }]),
      garbledCells,
    ),
  },
  {
    id: 'ERROR-9',
    title: 'Broadcast Empty Area List of a stop indication cannot be understood',
    given: 'The list, whose criticality is ignore, is malformed in every indication of a Stop.',
    expected: 'The list is ignored and logged. The cancelled cells beside it count, and the alert is stopped.',
    notes: [ONLY_A_TITLE],
    malformed: true,
    notOn: NO_SUCH_LIST,
    async run(bench) {
      if (bench.generation.name === '5G') return garbledEmptyList(bench);
      const corrupt = [{ message: 'stop-indication', ie: ID.emptyEnbs, how: 'undecodable' } as const];
      const alert = await cancelUnder(bench, { corrupt });
      const { messageId, serial } = alert.broadcasts[0];
      const fields = { message: 'faulty message', mme: MME, messageId, serial, lost: undefined };
      await expectInLog(bench, 'the faulty message, with its broadcast and IE', fields, `IE ${ID.emptyEnbs}`);
      await expectSuccess(bench, alert, 'stop');
    },
  },
];
