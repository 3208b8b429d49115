// START-8 to 11: part of the network, or all of the area, does not take the alert.
import { parseTai, type Tai } from '../../../core/cells/ids.ts';
import { encodeMessage } from '../../../radio/sbcap/codec.ts';
import type { Bench } from '../bench.ts';
import type { Case } from '../case.ts';
import { type Channel, LOCAL } from '../channels.ts';
import { expectCounts, expectOffAir, expectOnAir, expectShown, expectState, flagged } from '../expect.ts';
import { expectIndications, expectResponse, expectWrite } from '../expect-wire.ts';
import { cellsOf, enbsIn, named, poolOfCell, poolOfMme, taisOfCells, without } from '../grid.ts';
import { type Accepted, cellsIn, send, warningOf } from '../warning.ts';
import type { Seen } from '../wire/seen.ts';
import { type Variant, variantsOf } from './variants.ts';

const UNKNOWN = named(200);

/** An AMF accepts, and lists the area. A BSC or an RNC knows none of its cells. */
const UNKNOWN_AREA = { '4G': 4, '5G': 0, '3G': 3, '2G': 3 };
/** What a BSC or an RNC says of a cell that is out of service. */
const NOT_OPERATIONAL = { '4G': 0, '5G': 0, '3G': 9, '2G': 10 };

async function sendToUnknown(bench: Bench, { channel, indications }: Variant): Promise<[Accepted, Seen]> {
  const alert = await send(bench, [warningOf(bench, channel, { indications })]);
  return [alert, await bench.until('A request reaches the MME', () => bench.wire('write')[0])];
}

async function expectNothingOnAir(bench: Bench, alert: Accepted, request: Seen): Promise<void> {
  const [broadcast] = alert.broadcasts;
  const cells = cellsIn(broadcast);
  expectWrite(bench, request, broadcast);
  await expectState(bench, alert, 'failed');
  await expectCounts(bench, alert, broadcast, { confirmed: 0, failed: cells.length });
  await flagged(bench, alert, { kind: 'unknown-tracking-area', trackingAreas: [UNKNOWN], cells });
  await expectOffAir(bench, broadcast);
  expectShown(bench, broadcast, []);
  bench.sameSet(
    'There is one request, to centre-1',
    bench.wire('write').map(({ mme }) => mme),
    ['centre-1'],
  );
}

const onlyTaiUnknown: Case = {
  id: 'START-8',
  title: 'The only tracking area is unknown to the MME',
  given: 'An Alert within one tracking area, which the MME answers with cause 4, tracking area not valid.',
  expected: 'Nothing is on air. The alert is failed, and is flagged with the tracking area.',
  notes: [
    'Indications are optional here. We test both ways.',
    'The page has an Unknown Tracking Area List beside cause 4, which the simulated MME leaves out. We also test a response that has it.',
  ],
  async run(bench) {
    await bench.client.setFaults({ unknownTrackingAreas: [UNKNOWN] });
    await bench.each(variantsOf(LOCAL, [1], [true, false]), async (one, variant) => {
      const [alert, request] = await sendToUnknown(one, variant);
      const { name } = one.generation;
      await expectResponse(one, request, { cause: UNKNOWN_AREA[name], unknownTais: name === '5G' ? [UNKNOWN] : [] });
      await expectNothingOnAir(one, alert, request);
    });
    if (bench.generation.name !== '4G') return;

    await bench.client.setFaults({ silentMmes: ['centre-1'] });
    const listed = variantsOf(LOCAL, [1], [true]).map((one) => ({ ...one, label: `${one.label}, with the list` }));
    await bench.each(listed, async (one, variant) => {
      const [alert, request] = await sendToUnknown(one, variant);
      const { messageId, serial } = alert.broadcasts[0];
      const unknownTais = [parseTai(UNKNOWN) as Tai];
      const response = encodeMessage({ type: 'WriteReplaceWarningResponse', messageId, serial, cause: 4, unknownTais });
      one.simulator.inject(request.mme, response);
      await expectResponse(one, request, { cause: 4, unknownTais: [UNKNOWN] });
      await expectNothingOnAir(one, alert, request);
    });
  },
};

interface Gap {
  readonly area: readonly string[];
  readonly kind: 'unknown-tracking-area' | 'empty-enb';
  /** The eNBs of the area that do not broadcast. */
  readonly lost: readonly string[];
}

async function expectGap(bench: Bench, channel: Channel, { area, kind, lost }: Gap): Promise<void> {
  const alert = await send(bench, [warningOf(bench, channel, { enbs: area })]);
  const [broadcast] = alert.broadcasts;
  const onAir = cellsOf(without(area, lost));
  await expectState(bench, alert, 'partial');
  await expectCounts(bench, alert, broadcast, { confirmed: onAir.length, failed: cellsOf(lost).length });

  const { isController, name } = bench.generation;
  // Cells that a BSC or an RNC calls out of service are asked again, in requests of their own.
  const isRetry = ({ cells = [] }: Seen): boolean =>
    isController && kind === 'empty-enb' && without(cells, cellsOf(lost)).length === 0;
  const requests = bench.wire('write').filter((request) => !isRetry(request));
  const pools = [...new Set(cellsOf(area).map((cell) => `${poolOfCell(cell)}`))];
  const reached = requests.map(({ mme }) => `${poolOfMme(mme)}`);
  bench.sameSet(`One request goes to one MME of ${pools.join(', ')}, and none to any other`, reached, pools);
  for (const request of requests) {
    const isHere = (cell: string): boolean => poolOfCell(cell) === poolOfMme(request.mme);
    const enbs = lost.filter((enb) => cellsOf([enb]).every(isHere));
    const cells = cellsOf(enbs);
    const trackingAreas = taisOfCells(cells);
    expectWrite(bench, request, broadcast);
    const cause = isController && enbs.length > 0 ? (kind === 'empty-enb' ? NOT_OPERATIONAL : UNKNOWN_AREA)[name] : 0;
    await expectResponse(bench, request, { cause, unknownTais: kind === 'empty-enb' ? [] : trackingAreas });
    await expectIndications(bench, request, onAir.filter(isHere), kind === 'empty-enb' ? enbs : []);
    if (enbs.length === 0) continue;
    if (kind === 'empty-enb' && isController) {
      await flagged(bench, alert, { kind: 'write-refused', cells });
      continue;
    }
    if (kind === 'empty-enb') {
      const naming = bench.wire('write-indication').filter((seen) => seen.mme === request.mme && seen.enbs);
      bench.equal(`Indications from ${request.mme}: just one has the Broadcast Empty Area List`, naming.length, 1);
    }
    await flagged(bench, alert, { kind, cells, ...(kind === 'empty-enb' ? { enbs } : { trackingAreas }) });
  }
  await expectOnAir(bench, broadcast, onAir);
  expectShown(bench, broadcast, onAir);
}

function withGap(gap: Gap): Case['run'] {
  return async (bench) => {
    const { kind, lost } = gap;
    await bench.client.setFaults(
      kind === 'empty-enb' ? { emptyEnbs: [...lost] } : { unknownTrackingAreas: taisOfCells(cellsOf(lost)) },
    );
    await bench.each(LOCAL, (one, channel) => expectGap(one, channel, gap));
  };
}

export const START_GAP_CASES: readonly Case[] = [
  onlyTaiUnknown,
  {
    id: 'START-9',
    title: 'Some tracking areas are unknown to the MMEs',
    given: 'An Alert over five tracking areas of two pools. The MMEs accept it, and list three of the five as unknown.',
    expected: 'It is on air in the other two. The alert is partial, and is flagged with the unknown tracking areas.',
    run: withGap({ area: enbsIn(100, 101, 200, 201, 202), kind: 'unknown-tracking-area', lost: enbsIn(101, 200, 202) }),
  },
  {
    id: 'START-10',
    title: 'One eNB does not broadcast',
    given: 'An Alert within one tracking area. An indication names one eNB in its Broadcast Empty Area List.',
    expected:
      'It is on air in the other eNBs. The alert is partial, and is flagged with the eNB, its cells and their area.',
    run: withGap({ area: enbsIn(200), kind: 'empty-enb', lost: [named(2002)] }),
  },
  {
    id: 'START-11',
    title: 'Several eNBs do not broadcast',
    given: 'An Alert over three pools. Indications from two of them name three eNBs as empty.',
    expected:
      'It is on air in the other eNBs. The alert is partial, and is flagged with the eNBs, their cells and their area.',
    notes: [
      'The indication table wants a Broadcast Empty Area List from each MME, and the text below it only from those with a failed eNB. We follow the text.',
    ],
    run: withGap({ area: enbsIn(100, 200, 201, 300), kind: 'empty-enb', lost: [1001, 2003, 2014].map(named) }),
  },
];
