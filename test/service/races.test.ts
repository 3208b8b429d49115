// What the emulators leave out: calls that fail, replies that are lost, and messages that arrive together.
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { isOver } from '../../core/alert/alert.ts';
import { post } from '../support/http.ts';
import { memoryServices } from '../support/memory.ts';
import { areaOf, info, NOW } from '../support/world.ts';

const alertsIn = ({ backend }) =>
  [...backend.tables.alerts.items.values()].map(({ value }) => value).filter(({ kind }) => kind === 'alert');
const textsOnAir = (services) =>
  alertsIn(services).flatMap((alert) => (isOver(alert, NOW) ? [] : alert.broadcasts.map(({ text }) => text)));

const A = {};
const B = { identifier: 'B' };
const update = (references, identifier = 'U', second = 1) => ({
  msgType: 'Update',
  identifier,
  references,
  sent: NOW + second * 1000,
  infos: [info({ instruction: identifier, areas: [areaOf(2, 6)] })],
});
const cancel = (references) => ({ msgType: 'Cancel', identifier: 'C', references, sent: NOW + 9000, infos: [] });

describe('a submit Lambda that dies at any call', () => {
  it.each([
    ['an Alert', [], A, ['Poplava.']],
    ['an Update', [A], update('A'), ['U']],
    ['an Update of two alerts', [A, B], update('A B'), ['U']],
    ['a Cancel of two alerts', [A, B], cancel('A B'), []],
  ])('has %s finished by its repeat', async (_, earlier, message, texts) => {
    let calls = Number.POSITIVE_INFINITY;
    for (let fatal = 1; fatal <= calls; fatal++) {
      for (const isCarriedOut of [false, true]) {
        const services = await memoryServices();
        for (const fields of earlier) await post(services, fields);
        let made = 0;
        const dying = services.through(async (_name, go) => {
          if (++made < fatal) return go();
          if (made === fatal && isCarriedOut) await go();
          throw new Error('dead');
        });
        const first = await post(dying, message);
        if (made < fatal) calls = made;

        expect([202, 503]).toContain(first.statusCode);
        if (first.statusCode === 202) expect(textsOnAir(services), 'a 202 means that it is stored').toEqual(texts);
        const marked = (await services.store.alerts.markers()).map(({ value }) => value.alertId);
        expect(marked, 'the sweep can find every alert').toEqual(
          expect.arrayContaining(alertsIn(services).map(({ id }) => id)),
        );

        const queued = services.jobs.normal.length + services.jobs.urgent.length;
        const again = await post(services, message);
        expect([200, 202]).toContain(again.statusCode);
        expect(textsOnAir(services)).toEqual(texts);
        expect(again.json.revision).toBe(earlier.length > 0 ? 2 : 1);
        expect(services.jobs.normal.length + services.jobs.urgent.length).toBeGreaterThan(queued);
      }
    }
  });
});

describe('messages that arrive together, in any order of their calls', () => {
  const together = (messages, check) =>
    fc.assert(
      fc.asyncProperty(fc.scheduler(), async (scheduler) => {
        const services = await memoryServices({ settings: { messageCodes: [0, 3] } });
        const racing = services.through((_name, go) => scheduler.schedule(Promise.resolve()).then(go));
        const replies = await scheduler.waitFor(Promise.all(messages.map((fields) => post(racing, fields))));
        check(replies, services);
      }),
      { seed: 29_168, numRuns: 60 },
    );

  it('make one broadcast of one Alert', () =>
    together([A, A, A], (replies) => {
      expect(replies.map(({ statusCode }) => statusCode).sort()).toEqual([200, 200, 202]);
      expect(new Set(replies.map(({ json }) => json.broadcasts[0].serial)).size).toBe(1);
    }));

  it('give different Alerts different codes', () =>
    together([A, B, { identifier: 'D' }, { identifier: 'E' }], (replies) => {
      expect(replies.map(({ json }) => (json.broadcasts[0].serial >> 4) & 1023).sort()).toEqual([0, 1, 2, 3]);
    }));

  it('leave nothing on air of an Alert and its Cancel', () =>
    together([A, cancel('A')], (_, services) => expect(textsOnAir(services)).toEqual([])));

  it('leave only the Update of an Alert and its Update', () =>
    together([A, update('A')], (_, services) => expect(textsOnAir(services)).toEqual(['U'])));

  it('leave only the newest of an Alert and two Updates', () =>
    together([A, update('A'), update('A U', 'V', 2)], (_, services) => expect(textsOnAir(services)).toEqual(['V'])));

  it('leave only the newest when the Updates name only the Alert', () =>
    together([update('A'), update('A', 'V', 2)], (_, services) => expect(textsOnAir(services)).toEqual(['V'])));

  it('leave nothing on air of an Alert, its Update and a Cancel of the Alert', () =>
    together([A, update('A'), cancel('A')], (_, services) => expect(textsOnAir(services)).toEqual([])));

  it('leave nothing on air of an Alert, its Update and a Cancel of both', () =>
    together([A, update('A'), cancel('A U')], (_, services) => expect(textsOnAir(services)).toEqual([])));
});

describe('a chain in which each message names only the one before', () => {
  const orders = (items) =>
    items.length === 0
      ? [[]]
      : items.flatMap((item) => orders(items.filter((other) => other !== item)).map((rest) => [item, ...rest]));
  const chain = [A, update('A', 'U1', 1), update('U1', 'U2', 2)];

  it.each([
    ['its newest text', chain, ['U2']],
    ['nothing, after its Cancel', [...chain, cancel('U2')], []],
  ])('leaves on air %s, in whatever order it comes', async (_, messages, texts) => {
    for (const order of orders(messages)) {
      const services = await memoryServices();
      for (const fields of order) await post(services, fields);
      const named = order.map(({ identifier = 'A' }) => identifier).join();
      expect(textsOnAir(services), named).toEqual(texts);
      const queued = services.jobs.urgent.map(({ alertId }) => alertId);
      expect(queued, named).toEqual(
        expect.arrayContaining(
          alertsIn(services).flatMap(({ id, ending, pools }) => (ending && pools.length > 0 ? [id] : [])),
        ),
      );
    }
  });
});

it('refuses an Update that came after its own Cancel each time, and queues the Stop each time', async () => {
  const services = await memoryServices();
  await post(services, A);
  await post(services, cancel('U'));
  for (const tries of [1, 2]) {
    const { statusCode, json } = await post(services, update('A'));
    expect([statusCode, json.problems?.[0].code]).toEqual([409, 'cancelled-before-arrival']);
    expect([textsOnAir(services), services.jobs.urgent.length]).toEqual([[], tries]);
  }
});
