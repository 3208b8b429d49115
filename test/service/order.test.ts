// What is on air follows from the set of messages, whatever their order.
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { standingBroadcasts } from '../../core/alert/alert.ts';
import { formatCell } from '../../core/cells/ids.ts';
import { profileOf } from '../../core/policy/choice.ts';
import { rosterOf } from '../../service/intake/places.ts';
import { submit } from '../../service/intake/submit.ts';
import { airFor } from '../support/air.ts';
import { memoryServices } from '../support/memory.ts';
import { areaOf, cap, cellsOf, info, MINUTE, makeNetwork, NOW } from '../support/world.ts';

/** `SETS=500 npx vitest run test/service/order.test.ts` tries many more. */
const SETS = Number(process.env.SETS ?? 0);
const NETWORK = {
  profile: { ...profileOf(makeNetwork().config), unless: [{ valueName: 'BLOCKCHANNEL', value: 'CMAS' }] },
};

const saying = (text, first = 1, last = 4) => [info({ instruction: text, areas: [areaOf(first, last)] })];
const at = (second) => NOW + second * 1000;
const alert = (identifier, second = 0) => ({ identifier, sent: at(second), infos: saying(identifier) });
const update = (identifier, references, second) => ({ ...alert(identifier, second), msgType: 'Update', references });
const cancel = (identifier, references, second, infos = []) => ({
  ...update(identifier, references, second),
  msgType: 'Cancel',
  infos,
});
const part = saying('part', 1, 2);

const post = (services, fields) =>
  submit({ bytes: Buffer.from(cap(fields)), credential: { kind: 'operator', name: 'test' } }, services);

/** Ids and serial numbers may depend on the order, and are left out. */
async function onAir({ store, backend }) {
  const alerts = [...backend.tables.alerts.items.values()].filter(({ value }) => value.kind === 'alert');
  const lines = alerts
    .flatMap(({ value }) => standingBroadcasts(value, NOW))
    .map(async ({ text, language, messageId, startsAt, expiresAt, area }) => {
      const cells = Array.from((await rosterOf(area, store)).cells, formatCell);
      return JSON.stringify([text, language, messageId, startsAt, expiresAt, cells]);
    });
  return (await Promise.all(lines)).sort();
}

describe('these orders of arrival', () => {
  it.each([
    [
      'a Cancel, then the Updates backwards',
      [alert('a'), cancel('x', 'a', 3), update('c', 'b', 2), update('b', 'a', 1)],
      [],
    ],
    [
      'a whole Cancel before the partial one that it names',
      [alert('a'), cancel('x', 'p', 2), cancel('p', 'a', 1, part)],
      [],
    ],
    ['a partial Cancel before its Alert', [cancel('p', 'a', 1, part), alert('a')], [['a', cellsOf(3, 4)]]],
    [
      'an Alert dated a day ahead, then its Update',
      [alert('a', 86_400), update('b', 'a', 1)],
      [['b', cellsOf(1, 2, 3, 4)]],
    ],
    [
      'an Update that has expired on its way, then one that keeps its area',
      [
        alert('a'),
        { ...update('b', 'a', 1), infos: [{ ...part[0], expires: NOW }] },
        { ...update('c', 'b', 2), infos: [info({ instruction: 'c', areas: [] })] },
      ],
      [['c', cellsOf(1, 2)]],
    ],
    [
      'an Update that gets its area late from one that has expired, then a Cancel',
      [
        { ...update('c', 'a', 2), infos: [info({ areas: [] })] },
        { ...update('b', 'a', 1), infos: [{ ...part[0], expires: NOW }] },
        cancel('x', 'a', 3),
      ],
      [],
    ],
    [
      'an Alert dated a day ahead, and a Cancel that overtakes its Update',
      [alert('a', 86_400), cancel('x', 'b', 2), update('b', 'a', 1)],
      [],
    ],
    ['a mistyped Cancel, then a later Alert', [cancel('x', 'a', 1), alert('a', 2)], [['a', cellsOf(1, 2, 3, 4)]]],
  ])('give what was meant: %s', async (_, messages, expected) => {
    const { send, air } = await airFor();
    for (const fields of messages) await send(fields);
    expect(air().map(({ text, cells }) => [text, cells])).toEqual(expected);
  });
});

it('takes a chain off air that is posted at once with its Cancel, and knows that Cancel when it comes again', () =>
  fc.assert(
    fc.asyncProperty(fc.scheduler(), async (scheduler) => {
      const services = await memoryServices();
      const racing = services.through((_name, go) => scheduler.schedule(Promise.resolve()).then(go));
      const messages = [alert('a'), update('b', 'a', 1), update('c', 'b', 2), cancel('x', 'a', 3)];
      await scheduler.waitFor(Promise.all(messages.map((fields) => post(racing, fields))));
      expect(await onAir(services)).toEqual([]);
      expect((await post(services, messages[3])).kind).toBe('repeat');
    }),
    { seed: 13, numRuns: 25 },
  ));

it('follows a chain of 120 messages from either end', async () => {
  const services = await memoryServices();
  await post(services, alert('0'));
  for (let i = 1; i < 120; i++) await post(services, update(`${i}`, `${i - 1}`, i));
  expect(await onAir(services)).toEqual([expect.stringContaining('"119"')]);
  await post(services, update('120', '0', 120));
  expect(await onAir(services)).toEqual([expect.stringContaining('"120"')]);
  await post(services, cancel('x', '119', 121));
  expect(await onAir(services)).toEqual([]);
});

const span = fc
  .tuple(fc.integer({ min: 1, max: 6 }), fc.integer({ min: 0, max: 3 }))
  .map(([first, more]) => areaOf(first, Math.min(8, first + more)));
const timing = fc.constantFrom({}, {}, {}, { expires: NOW + 60 * MINUTE }, { effective: NOW + 30 * MINUTE });
const texts = (areas) => fc.record({ areas, timing, languages: fc.constantFrom(['sl'], ['sl'], ['sl', 'en']) });
const drawn = span.map((area) => [area]);
const KINDS = {
  Alert: texts(drawn),
  Update: texts(drawn),
  'Update with no area': texts(fc.constant([])),
  'refused Update': fc.constant({ infos: saying('x'.repeat(2000)) }),
  'withheld Update': fc.constant({ infos: [info({ parameters: { BLOCKCHANNEL: 'CMAS' } })] }),
  'expired Update': fc.constant({ infos: [info({ expires: NOW - MINUTE })] }),
  Cancel: fc.constant({ infos: [] }),
  'partial Cancel': drawn.map((areas) => ({ infos: [info({ areas })] })),
  'language Cancel': fc.constant({ infos: [info({ areas: [], parameters: { 'cbc:cancelLanguage': 'en' } })] }),
};
const draft = fc.constantFrom(...Object.keys(KINDS), 'Update', 'partial Cancel').chain((kind) =>
  fc.record({
    kind: fc.constant(kind),
    content: KINDS[kind],
    names: fc.array(fc.nat(), { minLength: 1, maxLength: 2 }),
    second: fc.nat(5),
  }),
);

/**
 * Each names one or two of those before it, or one that never comes, and its clock is as it may be. Only a Cancel is
 * never dated before an Alert: whether that holds is one of the two things that do depend on arrival.
 */
function messageOf({ kind, content: { infos, areas, timing: times, languages }, names, second }, i) {
  const identifier = `m${i}`;
  const msgType = kind.match(/Alert|Update|Cancel/)[0];
  const fields = {
    ...{ identifier, msgType, sent: at(msgType === 'Cancel' ? second + 2 : msgType === 'Alert' ? second % 3 : second) },
    references: msgType === 'Alert' ? undefined : names.map((n) => (n % 9 === 8 ? 'lost' : `m${n % i}`)).join(' '),
    infos:
      infos ??
      languages.map((language) => info({ language, instruction: `${identifier} ${language}`, areas, ...times })),
  };
  const where = fields.infos[0]?.areas[0]?.polygons[0].match(/14\.\d+/g).slice(0, 2) ?? '';
  const told = `${kind} ${identifier}(${fields.references ?? ''}) at ${(fields.sent - NOW) / 1000} s ${where} ${languages ?? ''} ${Object.keys(times ?? {})}`;
  return { ...fields, [fc.toStringMethod]: () => told };
}

const setOf = (size) =>
  fc
    .tuple(KINDS.Alert, fc.array(draft, { minLength: size - 1, maxLength: size - 1 }))
    .map(([content, rest]) => [{ kind: 'Alert', content, second: 0 }, ...rest].map(messageOf));

/** Orders that begin alike share the work: the table is put back as it was. */
async function eachOrder(services, left, check, done = []) {
  if (left.length === 0) return check(done);
  const { items } = services.backend.tables.alerts;
  const before = [...items];
  for (const next of left) {
    await post(services, next);
    await eachOrder(
      services,
      left.filter((one) => one !== next),
      check,
      [...done, next],
    );
    items.clear();
    for (const [key, item] of before) items.set(key, item);
  }
}

describe.each([
  [3, 25],
  [4, 8],
  [5, 2],
  [6, 1],
])('a set of %i messages', (size, runs) => {
  const options = (numRuns) => ({
    seed: Number(process.env.SEED ?? 29_168) + size,
    numRuns,
    endOnFailure: true,
    unbiased: true,
    includeErrorInReport: true,
  });

  it('puts the same on air in every order', { timeout: SETS ? 0 : undefined }, () =>
    fc.assert(
      fc.asyncProperty(setOf(size), async (messages) => {
        const services = await memoryServices(NETWORK);
        let first;
        await eachOrder(services, messages, async (order) => {
          const air = await onAir(services);
          first ??= air;
          expect(air, order.map(({ identifier }) => identifier).join()).toEqual(first);
        });
      }),
      options(SETS ? Math.ceil((SETS * runs) / 25) : runs),
    ),
  );

  it(
    'puts the same on air when all are posted at once, some of them twice, and then all again',
    { timeout: SETS ? 0 : undefined },
    () =>
      fc.assert(
        fc.asyncProperty(setOf(size), fc.scheduler(), fc.nat(size), async (messages, scheduler, twice) => {
          const [inTurn, services] = [await memoryServices(NETWORK), await memoryServices(NETWORK)];
          for (const fields of messages) await post(inTurn, fields);
          const racing = services.through((_name, go) => scheduler.schedule(Promise.resolve()).then(go));
          await scheduler.waitFor(
            Promise.all([...messages, ...messages.slice(twice)].map((fields) => post(racing, fields))),
          );
          expect(await onAir(services)).toEqual(await onAir(inTurn));
          for (const fields of messages.toReversed()) await post(services, fields);
          expect(await onAir(services)).toEqual(await onAir(inTurn));
        }),
        options(SETS || 6),
      ),
  );
});
