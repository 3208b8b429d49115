// STOP-1 to 9. A Cancel here has the Alert's own identifier and no `references`, as the pages have it.
import type { InfoInput } from '../../cap-writer.ts';
import type { Bench, Post } from '../bench.ts';
import type { Case } from '../case.ts';
import { LOCAL, textOf } from '../channels.ts';
import {
  expectCounts,
  expectNoFault,
  expectOffAir,
  expectOnAir,
  expectReport,
  expectShown,
  expectState,
  start,
} from '../expect.ts';
import { expectTrail } from '../expect-trail.ts';
import { expectRound } from '../expect-wire.ts';
import { cellsOf, enbsIn, named, without } from '../grid.ts';
import { type Accepted, cancel, cellsIn, confirmedOf, infoOf, warningOf } from '../warning.ts';
import { ALL_LENGTHS, LANGUAGES, variantsOf } from './variants.ts';

type Language = keyof typeof LANGUAGES;

/** The first is what the page's title says. */
type Ways = readonly [boolean, ...boolean[]];

const cancelOwn = (bench: Bench, alert: Accepted, infos?: readonly InfoInput[]): Promise<Post> =>
  cancel(bench, alert, { identifier: alert.message.identifier, references: undefined, infos });

async function stopsEverywhere(bench: Bench, alert: Accepted, infos?: readonly InfoInput[]): Promise<void> {
  const [broadcast] = alert.broadcasts;
  const cancelled = await cancelOwn(bench, alert, infos);
  await expectState(bench, alert, 'stopped');
  await expectRound(bench, 'stop', broadcast);
  await expectOffAir(bench, broadcast);
  await expectCounts(bench, alert, broadcast, { stopped: confirmedOf(bench, broadcast, cellsIn(broadcast).length) });
  await expectReport(bench, alert, 'Ack', 'stopped');
  await expectTrail(bench, alert, cancelled);
  await expectNoFault(bench, alert);
  bench.equal('Nothing is written again', bench.wire('write').length, 1);
}

const titleOf = (what: string, language: Language, [indications]: Ways): string =>
  `Stop ${what}: ${language} language, ${indications ? 'with' : 'no'} indications`;
const expectedOf = ([indications]: Ways): string =>
  `One Stop to the one MME, which accepts it${indications ? ', and whose indications together cover every cell' : ''}. The alert is off air.`;

function timeLimited(id: string, language: Language, ways: Ways, notes?: readonly string[]): Case {
  return {
    id,
    title: titleOf('an alert that expires', language, ways),
    given: `An alert of 1, 4 or 15 pages in the ${language} language, with \`expires\`. Then a Cancel with no \`info\`.`,
    expected: expectedOf(ways),
    notes,
    run: (bench) =>
      bench.each(variantsOf(LANGUAGES[language], ALL_LENGTHS, ways), async (one, { channel, pages, indications }) => {
        const text = textOf(channel.language, pages);
        await stopsEverywhere(one, await start(one, [warningOf(one, channel, { text, indications })]));
      }),
  };
}

function unlimited(id: string, language: Language, ways: Ways, notes?: readonly string[]): Case {
  const variants = ways.flatMap((way) =>
    [false, true].flatMap((hasInfo) =>
      variantsOf(LANGUAGES[language], [1], [way]).map((variant) => ({
        ...variant,
        label: `${variant.label}, Cancel with ${hasInfo ? 'a matching' : 'no'} info`,
        hasInfo,
      })),
    ),
  );
  return {
    id,
    title: titleOf('an alert with no end', language, ways),
    given: `An alert in the ${language} language with no \`expires\`, which runs for two periods. Then a Cancel with no \`info\`, or with the alert's own.`,
    expected: `The request has a count of 0. ${expectedOf(ways)}`,
    notes,
    run: (bench) =>
      bench.each(
        variants,
        async (one, { channel, indications, hasInfo }) => {
          const alert = await start(one, [warningOf(one, channel, { period: 1, expires: undefined, indications })]);
          const [{ messageId, serial }] = alert.broadcasts;
          await one.until('After two periods the cells broadcast it a third time', async () =>
            (await one.client.air()).some(
              (on) => on.messageId === messageId && on.serial === serial && on.broadcasts >= 3,
            ),
          );
          await stopsEverywhere(one, alert, hasInfo ? alert.message.infos : undefined);
        },
        { together: 16, sampleSize: 2 * ways.length },
      ),
  };
}

const partial: Case = {
  id: 'STOP-9',
  title: 'Stop an alert in part of its area',
  given:
    'An alert over three pools. Then a Cancel whose area is all of its cells in one pool and some of those in another.',
  expected:
    'A Stop for just those cells goes to just those two pools. The alert stays on air elsewhere, and the sender is told.',
  notes: [
    'The table lets a partial Stop leave out its Warning Area List, which would stop the alert in every cell of the MME. We always send it.',
  ],
  run: (bench) =>
    bench.each(LOCAL, async (one, channel) => {
      const area = enbsIn(100, 200, 201, 300);
      const part = [...enbsIn(100), ...[2001, 2013].map(named)];
      const rest = cellsOf(without(area, part));
      const alert = await start(one, [warningOf(one, channel, { enbs: area })]);
      const [broadcast] = alert.broadcasts;
      await expectReport(one, alert, 'Ack', 'active');
      const reportsBefore = one.reports.length;

      const cancelled = await cancelOwn(one, alert, [infoOf({ ...broadcast, enbs: part })]);
      await expectOnAir(one, broadcast, rest);
      await expectState(one, alert, 'active');
      await expectRound(one, 'stop', broadcast, { cells: cellsOf(part) });
      await expectCounts(one, alert, broadcast, { requested: rest.length, confirmed: rest.length, failed: 0 });
      await one.until(`The sender gets a CAP Ack that says ${rest.length} cells are left`, () =>
        one.reports
          .slice(reportsBefore)
          .some(
            ({ alertId, msgType, note }) =>
              alertId === alert.id && msgType === 'Ack' && note.includes(` ${rest.length} confirmed`),
          ),
      );
      await expectTrail(one, alert, cancelled);
      await expectNoFault(one, alert);
      await expectOnAir(one, broadcast, rest);
      expectShown(one, broadcast);
      one.equal('Nothing is written again', one.wire('write').length, 3);
    }),
};

const FLOW_NOTE =
  'The Stop response is to repeat the identifier and serial number of the first flow, a CAP message that has neither. We compare with the Stop request.';

export const STOP_CASES: readonly Case[] = [
  timeLimited(
    'STOP-1',
    'local',
    [false],
    ['List of TAIs and Warning Area List are optional in a Stop. We send both, except for the whole network.'],
  ),
  timeLimited('STOP-2', 'additional', [false]),
  timeLimited('STOP-3', 'local', [true]),
  timeLimited(
    'STOP-4',
    'additional',
    [true, false],
    ['The request table asks for no indications, yet the page expects them. We test both ways.', FLOW_NOTE],
  ),
  unlimited(
    'STOP-5',
    'local',
    [false, true],
    ['The row for Send Stop Warning Indication has it both absent and true. We test both ways.'],
  ),
  unlimited(
    'STOP-6',
    'additional',
    [false, true],
    ['The title has no indications, yet the request table asks for them. We test both ways.'],
  ),
  unlimited('STOP-7', 'local', [true], [FLOW_NOTE]),
  unlimited('STOP-8', 'additional', [true], [FLOW_NOTE]),
  partial,
];
