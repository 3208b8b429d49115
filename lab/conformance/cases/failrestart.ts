// FAILRESTART-1 to 5: cells that cannot broadcast, at the start of an alert or while it runs.
import { counted } from '../../../core/words.ts';
import type { Bench } from '../bench.ts';
import type { Case } from '../case.ts';
import { channel, textOf } from '../channels.ts';
import { expectNoFault, expectOnAir, expectShown, expectState, start } from '../expect.ts';
import { expectIndications, expectResponse, expectWrite } from '../expect-wire.ts';
import { cellsOf, enbOfCell, enbsIn, named, without } from '../grid.ts';
import { type Accepted, cellsIn, send, warningOf } from '../warning.ts';
import { FLOOD, finish, requestsSince } from './common.ts';
import { expectLoss, failCells, recover } from './failrestart-steps.ts';

/** How the MME tells of cells that never began: the two options of the pages. */
type Telling = 'not-scheduled' | 'empty-enb' | 'cell-failure' | 'write-refused';

interface Outage {
  readonly label: string;
  readonly kind: Telling;
  readonly cells: readonly string[];
}

const ONE_CELL = cellsOf([named(2002)]).slice(1, 2);
const ONE_ENB = cellsOf([named(2002)]);
const TWO_ENBS = cellsOf([named(2001), named(2003)]);

const LONGEST = { text: textOf(FLOOD.language, 15) };

/** The cause "broadcast not supported". */
const NOT_SUPPORTED = { '4G': 0, '5G': 0, '3G': 8, '2G': 9 };

/** A BSC or an RNC has one way to tell: it refuses the cells in its response. */
const atStart =
  (outages: readonly Outage[]): Case['run'] =>
  (bench) => {
    const refused = outages
      .filter(({ kind }) => kind !== 'cell-failure')
      .map(
        ({ cells }): Outage => ({ label: `${counted(cells.length, 'cell')} refused`, kind: 'write-refused', cells }),
      );
    return inTurn(bench.generation.isController ? refused : outages, failAtStart)(bench);
  };

async function failAtStart(bench: Bench, { kind, cells }: Outage): Promise<void> {
  const emptyEnbs = kind === 'empty-enb' ? [...new Set(cells.map(enbOfCell))] : [];
  await bench.client.setFaults(kind === 'empty-enb' ? { emptyEnbs } : { missingCells: [...cells] });
  const alert = await send(bench, [warningOf(bench, FLOOD, { ...LONGEST, indications: kind !== 'cell-failure' })]);
  const [broadcast] = alert.broadcasts;
  const sound = without(cellsIn(broadcast), cells);

  const write = await bench.until('An MME gets a write', () => bench.wire('write')[0]);
  expectWrite(bench, write, broadcast);
  await expectResponse(bench, write, { cause: NOT_SUPPORTED[bench.generation.name] });
  await expectIndications(bench, write, sound, emptyEnbs);
  if (kind === 'cell-failure') await failCells(bench, cells);
  const alarm = await expectLoss(bench, alert, kind, cells);
  expectShown(bench, broadcast, sound);
  bench.equal('That write is the only request', requestsSince(bench, 0).length, 1);

  await bench.client.setFaults({});
  await recover(bench, cells, [{ alert, alarm }]);
  await finish(bench, alert);
}

async function failUnder(bench: Bench, alerts: readonly Accepted[], cells: readonly string[]): Promise<void> {
  await failCells(bench, cells);
  const losses = [];
  for (const alert of alerts) losses.push({ alert, alarm: await expectLoss(bench, alert, 'cell-failure', cells) });
  bench.equal('The failure makes the CBC send nothing', requestsSince(bench, 0).length, alerts.length);
  await recover(bench, cells, losses);
  for (const alert of alerts) await finish(bench, alert);
}

const inTurn =
  <T extends { label: string }>(items: readonly T[], iterate: (bench: Bench, item: T) => Promise<void>) =>
  (bench: Bench): Promise<void> =>
    bench.each(items, iterate, { together: 1, sampleSize: items.length });

const BOTH_OPTIONS = "The options are the MME's, and both are run: indications, and a PWS Failure with no indications.";

export const FAILRESTART_CASES: readonly Case[] = [
  {
    id: 'FAILRESTART-1',
    title: 'One cell of an eNB fails at the start',
    given: 'A cell is missing from the indications, or is named in a PWS Failure.',
    expected: 'On air in the other cells. Flagged with that cell, and cleared when its eNB restarts.',
    notes: [BOTH_OPTIONS],
    settings: { indicationTimeoutSeconds: 2 },
    run: atStart([
      { label: 'missing from the indications', kind: 'not-scheduled', cells: ONE_CELL },
      { label: 'in a PWS Failure', kind: 'cell-failure', cells: ONE_CELL },
    ]),
  },
  {
    id: 'FAILRESTART-2',
    title: 'Whole eNBs fail at the start',
    given: 'One eNB, or two, in Broadcast Empty Area List or in PWS Failures.',
    expected: 'On air in the other eNBs. Flagged with those that failed, and cleared when they restart.',
    notes: [BOTH_OPTIONS],
    run: atStart([
      { label: 'one empty eNB', kind: 'empty-enb', cells: ONE_ENB },
      { label: 'two empty eNBs', kind: 'empty-enb', cells: TWO_ENBS },
      { label: 'one eNB in a PWS Failure', kind: 'cell-failure', cells: ONE_ENB },
      { label: 'two eNBs in PWS Failures', kind: 'cell-failure', cells: TWO_ENBS },
    ]),
  },
  {
    id: 'FAILRESTART-3',
    title: 'A PWS Failure hits a running alert',
    given: 'One eNB, or two, fail under an alert that had started well.',
    expected: 'The alert becomes partial. Flagged with those eNBs, and cleared when they restart.',
    run: inTurn(
      [
        { label: 'one eNB', cells: ONE_ENB },
        { label: 'two eNBs', cells: TWO_ENBS },
      ],
      async (bench, { cells }) => failUnder(bench, [await start(bench, [warningOf(bench, FLOOD, LONGEST)])], cells),
    ),
  },
  {
    id: 'FAILRESTART-4',
    title: 'A PWS Failure hits none of our alerts',
    given: 'An eNB fails beside the area of the one alert on air.',
    expected: 'It is logged. Nothing is sent, and no sender is told.',
    notes: [
      'No second CBC is run. A PWS Failure names cells and no broadcast, so the message is the same without one.',
    ],
    async run(bench) {
      const alert = await start(bench, [warningOf(bench, FLOOD)]);
      await failCells(bench, cellsOf(enbsIn(200).slice(3)));
      await expectState(bench, alert, 'active');
      await expectOnAir(bench, alert.broadcasts[0]);
      // Reports come in order, so one about the failure would be here before that of the stop.
      await finish(bench, alert);
      await expectNoFault(bench, alert);
      const sent = bench.allWire().flatMap(({ direction, kind }) => (direction === 'to-mme' ? [kind] : []));
      bench.equal("The MMEs get the alert's write and Stop, and nothing else", sent, ['write', 'stop']);
    },
  },
  {
    id: 'FAILRESTART-5',
    title: 'A PWS Failure hits two running alerts',
    given: 'An eNB fails under two alerts, in the local language and in another.',
    expected: 'Both become partial. Each is flagged by itself, and cleared when the eNB restarts.',
    async run(bench) {
      const local = await start(bench, [warningOf(bench, FLOOD)]);
      const additional = await start(bench, [warningOf(bench, channel(FLOOD.messageId, 'en-GB'))]);
      await failUnder(bench, [local, additional], ONE_ENB);
    },
  },
];
