// UPDATE-1 to 12: a new text, area or period for an alert on air.
import type { Bench } from '../bench.ts';
import type { Case } from '../case.ts';
import { ADDITIONAL, type Channel, LOCAL } from '../channels.ts';
import { expectCounts, expectNoFault, expectOnAir, expectShown, expectState, start } from '../expect.ts';
import { expectRound } from '../expect-wire.ts';
import { cellsOf, enbsIn } from '../grid.ts';
import { type Broadcast, confirmedOf, periodOf, warningOf } from '../warning.ts';
import { mark, requestsSince, runFor } from './common.ts';
import { revise, updateTextBothWays } from './update-text.ts';

interface Variant {
  readonly channels: readonly Channel[];
  readonly indications: boolean;
  readonly name: string;
}

const VARIANTS: readonly Variant[] = [
  { channels: LOCAL, indications: false, name: 'local language, no indications' },
  { channels: ADDITIONAL, indications: false, name: 'additional language, no indications' },
  { channels: LOCAL, indications: true, name: 'local language, with indications' },
  { channels: ADDITIONAL, indications: true, name: 'additional language, with indications' },
];

const PHONES_STAY = 'Simulated phones do not move. The serial number on air in each cell stands for one that walks in.';

function expectSameSerial(bench: Bench, before: Broadcast, after: Broadcast): void {
  bench.equal('The serial number stays, so no phone rings twice', after.serial, before.serial);
}

async function updateArea(bench: Bench, channel: Channel, indications: boolean): Promise<void> {
  const [removed, kept, added] = [enbsIn(200).slice(0, 2), enbsIn(200).slice(2), enbsIn(201).slice(0, 2)];
  const warning = warningOf(bench, channel, { enbs: [...removed, ...kept], period: 1, indications });
  const alert = await start(bench, [warning]);
  const [before] = alert.broadcasts;
  await runFor(bench, before, 1);

  const since = mark(bench);
  const updated = await revise(bench, alert, { ...warning, enbs: [...kept, ...added] });
  const [after] = updated.broadcasts;
  expectSameSerial(bench, before, after);
  await expectState(bench, alert, 'active');
  await expectRound(bench, 'write', after, { cells: cellsOf(added), since });
  await expectRound(bench, 'stop', after, { cells: cellsOf(removed), since });

  const [first, second] = bench.wire('write').map(({ write }) => write?.count ?? 0);
  const passed = Math.floor(
    (updated.at - bench.must('There was a first write', bench.wire('write')[0]).at) / 1000 / periodOf(bench, before),
  );
  bench.check(
    'The added cells get the first count, less the periods that have passed',
    passed > 0 && (second ?? Infinity) <= (first ?? 0) - passed,
    { first, second, passed },
  );
  await expectOnAir(bench, after);
  expectShown(bench, after, cellsOf([...removed, ...kept, ...added]));
  await expectCounts(bench, alert, after, { requested: 12, confirmed: confirmedOf(bench, after, 12), failed: 0 });
  await expectNoFault(bench, alert);
}

async function updatePeriod(bench: Bench, channel: Channel, indications: boolean): Promise<void> {
  const warning = warningOf(bench, channel, { indications });
  const alert = await start(bench, [warning]);

  const since = mark(bench);
  const [after] = (await revise(bench, alert, { ...warning, period: 45 })).broadcasts;
  expectSameSerial(bench, alert.broadcasts[0], after);
  await expectState(bench, alert, 'active');
  const order = requestsSince(bench, since).map(({ kind }) => kind);
  bench.equal('The Stop comes first, as a cell ignores a write of what it runs', order, ['stop', 'write']);
  await expectRound(bench, 'stop', after, { since });
  await expectRound(bench, 'write', after, { since });
  await expectOnAir(bench, after);
  expectShown(bench, after);
  await expectCounts(bench, alert, after, { requested: 9, confirmed: confirmedOf(bench, after, 9), failed: 0 });
  await expectNoFault(bench, alert);
}

const textCase = ({ channels, indications, name }: Variant, i: number): Case => ({
  id: `UPDATE-${1 + i}`,
  title: `New text: ${name}`,
  given: 'An Update with a new text of 2 to 4 pages, and a bare identifier in its references.',
  expected: 'The same scope and message code, with the next update number. Only the new text is on air.',
  notes: [
    'Both options are run: option 2, a Stop and then a write, is the default; option 1, a write alone, is the setting `textUpdate: "replace"`, run against eNBs that replace.',
    ...(indications
      ? ['The tables ask for no indications, and the steps expect them. It is run with them and without.']
      : []),
    PHONES_STAY,
  ],
  run: (bench) => updateTextBothWays(bench, channels, indications ? [true, false] : [false]),
});

const areaCase = ({ channels, indications, name }: Variant, i: number): Case => ({
  id: `UPDATE-${5 + i}`,
  title: `New area: ${name}`,
  given: 'An Update that adds some cells and removes others, a period or more after the start.',
  expected: 'The same serial number: a write in the added cells with the count that is left, a Stop in the removed.',
  notes: [
    'We take option 2, which leaves the cells that stay alone. Our Stop goes just before the write, where the page numbers it after; they share no cell.',
    PHONES_STAY,
  ],
  run: (bench) => bench.each(channels, (one, channel) => updateArea(one, channel, indications), { together: 16 }),
});

const periodCase = ({ channels, indications, name }: Variant, i: number): Case => ({
  id: `UPDATE-${9 + i}`,
  title: `New period: ${name}`,
  given: 'An Update that halves the repetition period.',
  expected: 'The same serial number and cells: a Stop, then a write with the new period and count.',
  notes: [
    'We take option 1, a Stop and then a write: a cell ignores a write of a serial number that it already runs.',
    ...(i === 3
      ? ['The prerequisites name the local language; the title and the identifiers, which we follow, do not.']
      : []),
    PHONES_STAY,
  ],
  run: (bench) => bench.each(channels, (one, channel) => updatePeriod(one, channel, indications)),
});

export const UPDATE_CASES: readonly Case[] = [textCase, areaCase, periodCase].flatMap((make) => VARIANTS.map(make));
