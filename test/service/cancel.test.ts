import { describe, expect, it } from 'vitest';
import { post } from '../support/http.ts';
import { memoryServices } from '../support/memory.ts';
import { areaOf, codesOf, info, makeNetwork, NOW } from '../support/world.ts';

const cancel = (fields = {}) => ({
  msgType: 'Cancel',
  identifier: 'C',
  references: 'A',
  sent: NOW + 5000,
  infos: [],
  ...fields,
});
const over = (...areas) => ({ infos: [info({ areas })] });
const language = (tag, fields = {}) => ({
  infos: [info({ areas: [], parameters: { 'cbc:cancelLanguage': tag }, ...fields })],
});
const left = ({ json }) => json.broadcasts.map(({ language, cells }) => [language, cells.requested]);

async function started(areas = [areaOf(3, 6)]) {
  const services = await memoryServices();
  const { json: alert } = await post(services, { infos: [info({ areas }), info({ language: 'en-GB', areas })] });
  return { services, alert, send: (message) => post(services, message) };
}

describe('POST /alerts with a Cancel', () => {
  it.each([
    ['no info', {}],
    ["the alert's identifier and no references", { identifier: 'A', references: undefined }],
    ['an area that is only a name', over({ areaDesc: 'The valley' })],
    ["the alert's own area", over(areaOf(3, 6))],
    ['a larger area', over(areaOf(2, 7))],
    [
      'an info that could not be broadcast',
      { infos: [info({ severity: 'Minor', instruction: 'x'.repeat(2000), expires: NOW - 1000, areas: [] })] },
    ],
    ['a sent before the alert', { sent: NOW - 5000 }],
  ])('stops everywhere with %s', async (_, fields) => {
    const { alert, send } = await started();
    expect(await send(cancel(fields))).toMatchObject({ statusCode: 202, json: { id: alert.id, state: 'stopping' } });
  });

  it.each([
    ['in the same words', areaOf(3, 6)],
    ['in other words', { polygons: [...areaOf(3, 4).polygons, ...areaOf(5, 6).polygons] }],
  ])('stops everywhere with an area that the alert had before it grew, %s', async (_, area) => {
    const { send } = await started();
    await send({ msgType: 'Update', identifier: 'U', references: 'A', ...over(areaOf(2, 7)) });
    expect((await send(cancel(over(area)))).json.state).toBe('stopping');
  });

  it('stops everywhere with its own geocode after the network has lost it', async () => {
    const area = { geocodes: [['REGION', '02']] };
    const { services, send } = await started([area]);
    await services.store.networks.import({ ...makeNetwork(), areas: new Map() }, NOW);
    expect((await send(cancel(over(area)))).json.state).toBe('stopping');
  });

  it('stops part of the area, says what is left, and ends with the last of it', async () => {
    const { send } = await started();
    expect(left(await send(cancel(over(areaOf(1, 3)))))).toEqual([
      ['sl-SI', 9],
      ['en-GB', 9],
    ]);
    expect(await send(cancel(over(areaOf(1, 3))))).toMatchObject({ statusCode: 200, json: { revision: 2 } });
    expect((await send(cancel({ identifier: 'D', references: 'C', ...over(areaOf(4, 6)) }))).json.state).toBe(
      'stopping',
    );
  });

  it('turns the rest of a whole-network alert into a list of cells', async () => {
    const { send } = await started([]);
    const { json } = await send(cancel(over(areaOf(1))));
    expect(json.broadcasts[0]).toMatchObject({ wholeNetwork: false, cells: { requested: 21 } });
  });

  it('stops one language, everywhere or in part', async () => {
    const { send } = await started();
    expect(left(await send(cancel(language('EN', { areas: [areaOf(3)] }))))).toEqual([
      ['sl-SI', 12],
      ['en-GB', 9],
    ]);
    expect(left(await send(cancel({ identifier: 'D', ...language('sl-SI') })))).toEqual([['en-GB', 9]]);
  });

  it.each([
    ['cancel-misses', over(areaOf(8))],
    ['no-cells', over(areaOf(20))],
    ['broken-shape', over({ polygons: ['46,14'] })],
    ['language-not-on-air', language('de')],
    ['bad-parameter', { infos: [info({ areas: [], parameters: { 'cbc:cancelLang': 'en' } })] }],
  ])('stops nothing, and raises an alarm, when it is refused as %s', async (code, fields) => {
    const { services, alert, send } = await started();
    const { statusCode, json } = await send(cancel(fields));
    expect([statusCode, codesOf(json.problems)]).toEqual([422, [code]]);
    expect(await services.store.alerts.alert(alert.id)).toMatchObject({ revision: 1 });
    expect(services.published).toMatchObject([{ kind: 'change-refused', alertId: alert.id }]);
  });

  it('stops each language in the area of its own info, and takes several languages in one value', async () => {
    const { send } = await started();
    const parts = (...cancels) => ({ infos: cancels.flatMap(({ infos }) => infos) });
    const both = parts(language('sl', { areas: [areaOf(3)] }), language('en', { areas: [areaOf(5, 6)] }));
    expect(left(await send(cancel(both)))).toEqual([
      ['sl-SI', 9],
      ['en-GB', 6],
    ]);
    const mixed = parts(language('sl', { areas: [areaOf(4)] }), language('en'));
    expect(left(await send(cancel({ identifier: 'D', ...mixed })))).toEqual([['sl-SI', 6]]);
    expect((await (await started()).send(cancel(language('en-GB, sl-SI')))).json.state).toBe('stopping');
  });

  it('is still a repeat when another alert has taken its alert over', async () => {
    const { send } = await started();
    await send(cancel(language('en')));
    await send({ identifier: 'B', sent: NOW + 6000 });
    await send({
      msgType: 'Update',
      identifier: 'U',
      references: 'A B',
      sent: NOW + 7000,
      infos: [info(), info({ language: 'en' })],
    });
    const repeat = await send(cancel(language('en')));
    expect([repeat.statusCode, repeat.json.broadcasts.length]).toEqual([200, 2]);
  });

  it('leaves the other languages alone beside an info that names none', async () => {
    const { send } = await started();
    expect(left(await send(cancel({ infos: [info({ areas: [] }), ...language('en').infos] })))).toEqual([
      ['sl-SI', 12],
    ]);
  });

  it.each([
    ['part of the area', areaOf(3), 202, undefined],
    ["the alert's area", areaOf(3, 6), 409, 'cancelled'],
    ["that Update's area", areaOf(2, 7), 409, 'cancelled'],
  ])(
    'that overtakes the Update it names, with %s, ends the alert only if it means all of it',
    async (_, area, status, cause) => {
      const { services, alert, send } = await started();
      await send(cancel({ references: 'U', ...over(area) }));
      const { statusCode } = await send({ msgType: 'Update', identifier: 'U', references: 'A', ...over(areaOf(2, 7)) });
      expect([statusCode, (await services.store.alerts.alert(alert.id)).ending?.cause]).toEqual([status, cause]);
    },
  );

  it('is not remembered against a late Update when it was refused', async () => {
    const { send } = await started();
    expect(await send(cancel({ references: 'A U', ...over(areaOf(8)) }))).toMatchObject({ statusCode: 422 });
    expect(await send({ msgType: 'Update', identifier: 'U', references: 'A', ...over(areaOf(3, 8)) })).toMatchObject({
      statusCode: 202,
    });
  });

  it('stops every alert that it names', async () => {
    const { services, alert, send } = await started();
    const { json: other } = await send({ identifier: 'B' });
    expect(codesOf((await send(cancel({ references: 'A B typo' }))).json.warnings)).toEqual(['unknown-reference']);
    for (const { id } of [alert, other])
      expect(await services.store.alerts.alert(id)).toMatchObject({ ending: { cause: 'cancelled' } });
  });

  it("goes through under another alert's identifier, and leaves that alert alone", async () => {
    const { services, send } = await started();
    const { json: other } = await send({ identifier: 'C' });
    expect((await send(cancel())).json.state).toBe('stopping');
    expect(await services.store.alerts.alert(other.id)).toMatchObject({ revision: 1 });
  });

  it('finds an alert whose identifier has spaces by that bare identifier', async () => {
    const services = await memoryServices();
    await post(services, { identifier: 'Flood of March' });
    expect((await post(services, cancel({ references: 'Flood of March' }))).json.state).toBe('stopping');
  });

  it('changes nothing when it is repeated, and under a new identifier asks for the Stops again', async () => {
    const { services, send } = await started([areaOf(1)]);
    await send(cancel());
    for (const [identifier, revision] of Object.entries({ C: 2, D: 3 }))
      expect(await send(cancel({ identifier }))).toMatchObject({ statusCode: 200, json: { revision } });
    expect(services.jobs.urgent).toHaveLength(3);
  });

  describe('for an unknown alert', () => {
    it('is a 422, and keeps that Alert off air should it come late', async () => {
      const services = await memoryServices();
      expect(await post(services, cancel())).toMatchObject({
        statusCode: 422,
        json: { problems: [{ code: 'unknown-alert' }] },
      });
      expect(await post(services, { sent: NOW + 5000 })).toMatchObject({ statusCode: 409 });
      expect(await post(services, { msgType: 'Update', identifier: 'U', references: 'A' })).toMatchObject({
        statusCode: 409,
      });
      expect(services.published.map(({ kind }) => kind)).toEqual([
        'change-refused',
        'cancelled-before-arrival',
        'cancelled-before-arrival',
      ]);
      expect([...services.jobs.normal, ...services.jobs.urgent]).toEqual([]);
    });

    it.each([
      ['has more languages than it named', language('en'), {}],
      ['was sent after it', {}, { sent: NOW + 6000 }],
      ['is Actual while it is a Test', { status: 'Test' }, {}],
      [
        "is another sender's",
        { sender: 'other@example.org', references: 'alerts@example.org,A,2026-03-01T12:00:00+00:00' },
        {},
      ],
    ])('does not hold back an Alert that %s', async (_, early, alert) => {
      const services = await memoryServices();
      await post(services, cancel(early));
      expect(await post(services, alert)).toMatchObject({ statusCode: 202 });
    });
  });
});
