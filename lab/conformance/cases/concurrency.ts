// CONCURRENCY-1 to 6: several alerts at once, and one alert in several languages.
import type { Bench } from '../bench.ts';
import type { Case } from '../case.ts';
import { ADDITIONAL, type Channel, channel, type Language, LOCAL, textOf } from '../channels.ts';
import { expectNoFault, expectOffAir, expectOnAir, expectShown, expectState, start } from '../expect.ts';
import { expectRound } from '../expect-wire.ts';
import { enbsIn, named } from '../grid.ts';
import { type Accepted, cancel, type Warning, warningOf } from '../warning.ts';
import { finish, mark, requestsSince, runFor } from './common.ts';

interface Running {
  readonly label: string;
  readonly alert: Accepted;
  /** The bench that started it, which knows its messages. */
  readonly origin: Bench;
}

/** Starts an alert of each type, and leaves them all on air. */
async function startAll(
  bench: Bench,
  channels: readonly Channel[],
  edition: 1 | 2,
  enbs: readonly string[],
): Promise<Running[]> {
  const running: Running[] = [];
  const items = channels.map((one) => ({ ...one, label: `alert ${edition}: ${one.label}` }));
  await bench.each(items, async (origin, type) => {
    const text = textOf(type.language, edition === 1 ? 4 : 1, edition);
    const alert = await start(origin, [warningOf(origin, type, { text, enbs })]);
    running.push({ label: type.label, alert, origin });
  });
  return running;
}

async function expectUntouched(bench: Bench, running: readonly Running[]): Promise<void> {
  const items = running.map((one) => ({ ...one, label: `${one.label}, at the end` }));
  const iterate = async (one: Bench, { alert, origin }: Running): Promise<void> => {
    const requests = requestsSince(origin, 0).map(({ kind }) => kind);
    one.equal('Its one write is still the only request about it', requests, ['write']);
    await expectState(one, alert, 'active');
    await expectOnAir(one, alert.broadcasts[0]);
    expectShown(one, alert.broadcasts[0]);
    await expectNoFault(one, alert);
  };
  await bench.each(items, iterate, { sampleSize: items.length });
}

/** In two pools, so that more than one MME is involved. */
const BORDER = [1021, 1022, 2001, 2002].map(named);
const ACROSS_THE_BORDER = [1022, 1023, 2002, 2011].map(named);

type Edition = readonly [Language, enbs: readonly string[]];

async function startLanguages(bench: Bench, type: Channel, others: readonly Edition[], period = 1): Promise<Accepted> {
  // The tables leave indications open, so half of the identifiers ask for them.
  const local = warningOf(bench, type, { enbs: BORDER, period, indications: type.messageId % 2 === 0 });
  const translations = others.map(
    ([language, enbs]): Warning => ({
      ...local,
      channel: channel(type.messageId, language),
      text: textOf(language),
      enbs,
    }),
  );
  const alert = await start(bench, [local, ...translations]);
  const references = new Set(alert.broadcasts.map(({ messageId, serial }) => `${messageId}/${serial >> 4}`));
  bench.equal('No two languages share an identifier and a message code', references.size, alert.broadcasts.length);
  await runFor(bench, alert.broadcasts[0], 2);
  return alert;
}

const startAndStop =
  (...others: readonly Edition[]) =>
  (bench: Bench): Promise<void> =>
    bench.each(
      LOCAL,
      async (one, type) => {
        const alert = await startLanguages(one, type, others);
        await finish(one, alert, { references: alert.message.identifier });
        await expectNoFault(one, alert);
      },
      { together: 16 },
    );

async function stopOneByOne(bench: Bench, type: Channel): Promise<void> {
  const others: Edition[] = [
    ['en-GB', BORDER],
    ['de-DE', BORDER],
  ];
  // On 2G a period too short for three pages is lengthened, and would be written anew as each language leaves.
  const alert = await startLanguages(bench, type, others, bench.generation.name === '2G' ? 6 : 1);
  // Each language is the first to go for a third of the identifiers.
  const turn = type.messageId % 3;
  const order = [...alert.broadcasts.slice(turn), ...alert.broadcasts.slice(0, turn)];
  for (const [i, broadcast] of order.entries()) {
    const { language } = broadcast.channel;
    const left = order.slice(i + 1);
    const since = mark(bench);
    await cancel(bench, alert, { infos: [{ language, parameters: { 'cbc:cancelLanguage': language } }] });
    await expectState(bench, alert, left.length > 0 ? 'active' : 'stopped');
    await expectRound(bench, 'stop', broadcast, { since });
    bench.equal(`The two Stops for ${language} are the only requests`, requestsSince(bench, since).length, 2);
    await expectOffAir(bench, broadcast);
    for (const other of left) await expectOnAir(bench, other);
  }
  await expectNoFault(bench, alert);
}

const EVERY_CHANNEL = [...LOCAL, ...ADDITIONAL];

export const CONCURRENCY_CASES: readonly Case[] = [
  {
    id: 'CONCURRENCY-1',
    title: 'A second alert while one runs',
    given: 'A four-page alert of each type and language on air, and then a second of each in an overlapping area.',
    expected: 'Every alert is on air and is shown, and none is stopped or written again.',
    notes: ['The 361 pairs are run at once: each second alert starts while a first alert of every kind is on air.'],
    async run(bench) {
      const first = await startAll(bench, EVERY_CHANNEL, 1, enbsIn(200).slice(0, 3));
      const second = await startAll(bench, EVERY_CHANNEL, 2, enbsIn(200).slice(1));
      await expectUntouched(bench, [...first, ...second]);
    },
  },
  {
    id: 'CONCURRENCY-2',
    title: 'One of two alerts is cancelled',
    given: 'Two alerts of each type and language in one area. The first of each is cancelled.',
    expected: 'A Stop for each cancelled alert. The others stay on air, untouched.',
    notes: ['The 100 pairs are run at once: each first alert stops while a second alert of every kind is on air.'],
    async run(bench) {
      const first = await startAll(bench, EVERY_CHANNEL, 1, enbsIn(200));
      const second = await startAll(bench, EVERY_CHANNEL, 2, enbsIn(200));
      const cancelled = first.map((one) => ({ ...one, label: `${one.label}, cancelled` }));
      await bench.each(cancelled, (one, { alert }) => finish(one, alert));
      await expectUntouched(bench, second);
    },
  },
  {
    id: 'CONCURRENCY-3',
    title: 'Two languages in one area',
    given: 'An alert in two languages, across two pools, cancelled after two periods.',
    expected: 'A write for each language to each pool. One Cancel stops both.',
    run: startAndStop(['en-GB', BORDER]),
  },
  {
    id: 'CONCURRENCY-4',
    title: 'Two languages in different areas',
    given: 'An alert in two languages whose areas overlap in part, cancelled after two periods.',
    expected: 'Each language is written and stopped in its own cells. One Cancel stops both.',
    notes: ["The table gives both writes the local language's Data Coding Scheme. Each has that of its own language."],
    run: startAndStop(['en-GB', ACROSS_THE_BORDER]),
  },
  {
    id: 'CONCURRENCY-5',
    title: 'Three languages in one area',
    given: 'An alert in three languages, across two pools, cancelled after two periods.',
    expected: 'A write for each language; the additional two differ in message code. One Cancel stops all.',
    notes: ['Step 5 counts two Stops for each MME. Three languages take three.'],
    run: startAndStop(['en-GB', BORDER], ['it-IT', BORDER]),
  },
  {
    id: 'CONCURRENCY-6',
    title: 'Three languages, cancelled one by one',
    given: 'An alert in three languages, and a Cancel for each.',
    expected: 'One Stop to each pool for each Cancel. The other languages stay on air.',
    notes: ['The page leaves open how a Cancel names one language. Ours has the parameter `cbc:cancelLanguage`.'],
    run: (bench) => bench.each(LOCAL, stopOneByOne, { together: 16 }),
  },
];
