// EXTRA-1 to 10: what a CBC must also get right, and the specification does not ask.
import type { Bench } from '../bench.ts';
import type { Case } from '../case.ts';
import { expectCounts, expectNoFault, expectOffAir, expectOnAir, expectShown, expectState } from '../expect.ts';
import { expectIndications, expectResponse, expectStop, expectWrite } from '../expect-wire.ts';
import { cellsOf, enbOfCell, enbsIn } from '../grid.ts';
import { type Broadcast, cancel, cellsIn, send, warningOf } from '../warning.ts';
import { FLOOD } from './common.ts';
import {
  cancelBeforeAlert,
  postManyAtOnce,
  postOneManyTimes,
  refuseWrongMessages,
  startLaterAndExpire,
  updateManyTimes,
} from './extra-messages.ts';
import {
  cancelUnansweredWrite,
  losePool,
  replaceCellList,
  restartUnderAlerts,
  restartWhereCancelled,
} from './extra-network.ts';

/** Room for two eNBs and a third of another, which must not be used. */
const MAX_CELLS = 7;

async function expectBatches(bench: Bench, kind: 'write' | 'stop', broadcast: Broadcast): Promise<void> {
  const requests = bench.wire(kind);
  const named = requests.flatMap(({ cells = [] }) => cells);
  bench.sameSet(`The ${kind} requests name every cell once`, named, cellsIn(broadcast));
  for (const request of requests) {
    const { cells = [] } = request;
    bench.check(`The request has at most ${MAX_CELLS} cells`, cells.length <= MAX_CELLS, cells.length);
    if (!bench.generation.isController)
      bench.sameSet('It splits no eNB', cells, cellsOf([...new Set(cells.map(enbOfCell))]));
    (kind === 'write' ? expectWrite : expectStop)(bench, request, broadcast, { cells });
    await expectResponse(bench, request);
    await expectIndications(bench, request, cells);
  }
}

async function splitRequests(bench: Bench): Promise<void> {
  const alert = await send(bench, [warningOf(bench, FLOOD, { enbs: enbsIn(102, 200, 201) })]);
  const [broadcast] = alert.broadcasts;
  await expectState(bench, alert, 'active');
  await expectBatches(bench, 'write', broadcast);
  await expectCounts(bench, alert, broadcast, { requested: 36, confirmed: 36, failed: 0 });
  await expectOnAir(bench, broadcast);
  expectShown(bench, broadcast);

  await cancel(bench, alert);
  await expectState(bench, alert, 'stopped');
  await expectBatches(bench, 'stop', broadcast);
  await expectOffAir(bench, broadcast);
  await expectNoFault(bench, alert);
}

const POOL_SIZES = [
  { label: 'one MME', tac: 200 },
  { label: 'a pool of two', tac: 100 },
];

const STALLS = [
  { label: 'an MME that has yet to act', fault: 'heldMmes', tac: 200, mmes: ['centre-1'] },
  { label: 'an MME that has acted', fault: 'muteMmes', tac: 200, mmes: ['centre-1'] },
  { label: 'one slow MME of a pool', fault: 'heldMmes', tac: 100, mmes: ['west-1', 'west-2'] },
] as const;

export const EXTRA_CASES: readonly Case[] = [
  {
    id: 'EXTRA-1',
    title: 'An eNB restarts',
    given: 'Under two live alerts and a cancelled one, an eNB fails and restarts, and another just restarts.',
    expected: 'The two are reloaded there, with their serial numbers and the count that is left. The alarms clear.',
    skipsClock: true,
    run: (bench) =>
      bench.each(POOL_SIZES.slice(0, bench.generation.isController ? 1 : 2), restartUnderAlerts, { together: 1 }),
  },
  {
    id: 'EXTRA-2',
    title: 'A pool is out of reach, and then back',
    given: 'Meanwhile an eNB restarts unheard, one alert is cancelled and another is posted.',
    expected: 'Flagged. Then live alerts are written, the cancelled one is stopped, and the alarms clear.',
    run: losePool,
  },
  {
    id: 'EXTRA-3',
    title: 'A Cancel overtakes its alert',
    given: 'A Cancel while the write is unanswered, and a Cancel that comes before its Alert.',
    expected: 'The Stop does not wait for the answer, and the late Alert is refused. Nothing stays on air.',
    async run(bench) {
      const stalls = STALLS.filter(({ mmes }) => mmes.length === 1 || !bench.generation.isController);
      await bench.each(stalls, cancelUnansweredWrite, { together: 1, sampleSize: STALLS.length });
      await bench.each([{ label: 'a Cancel before its Alert' }], cancelBeforeAlert);
    },
  },
  {
    id: 'EXTRA-4',
    title: 'Many posts at once',
    given: 'One Alert posted 20 times at once, and then 50 different ones at once.',
    expected: 'One broadcast for the first, and 50 different serial numbers for the others.',
    async run(bench) {
      await bench.each([{ label: 'one Alert, 20 times' }], postOneManyTimes);
      await bench.each([{ label: '50 Alerts' }], postManyAtOnce);
    },
  },
  {
    id: 'EXTRA-5',
    title: 'A later start, and expiry',
    given: 'An alert that is effective in three seconds, and expires three seconds later.',
    expected: 'It starts within 2 s of its time. At its end it gets a Stop, and is expired and off air.',
    run: startLaterAndExpire,
  },
  {
    id: 'EXTRA-6',
    title: 'More updates than there are update numbers',
    given: '17 Updates, each with a new text.',
    expected: 'A phone shows each text exactly once, and only the newest is on air.',
    run: updateManyTimes,
  },
  {
    id: 'EXTRA-7',
    title: 'An area too large for one request',
    given: `An alert in 36 cells of two pools, with maxCellsPerRequest at ${MAX_CELLS}.`,
    expected: 'Several requests of whole eNBs, which name every cell once. The Cancel stops all.',
    settings: { maxCellsPerRequest: MAX_CELLS },
    run: splitRequests,
  },
  {
    id: 'EXTRA-8',
    title: 'The cell list is replaced under an alert',
    given: "An import takes one eNB out of the alert's area, and puts another in.",
    expected:
      'The alert follows the list. A Cancel, bare or with the same area, then stops the cells that were written.',
    run: replaceCellList,
  },
  {
    id: 'EXTRA-9',
    title: 'A restart where a whole-network alert was cancelled',
    given: 'Part of a whole-network alert is cancelled. Then an eNB restarts in that part, and one outside it.',
    expected: 'Only the eNB outside it is reloaded.',
    run: restartWhereCancelled,
  },
  {
    id: 'EXTRA-10',
    title: 'Messages that must be refused',
    given: 'Another sender cancels; a Test names level-1, or changes an Actual alert; an area has no cells.',
    expected: 'Each is refused, and nothing is sent. An alarm says that the alert is still on air.',
    run: refuseWrongMessages,
  },
];
