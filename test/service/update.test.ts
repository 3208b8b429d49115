import { describe, expect, it } from 'vitest';
import { airFor } from '../support/air.ts';
import { post } from '../support/http.ts';
import { memoryServices } from '../support/memory.ts';
import { areaOf, codesOf, info, MINUTE, NOW, SENDER } from '../support/world.ts';

const update = (fields, second = 1) => ({
  msgType: 'Update',
  identifier: `U${second}`,
  references: 'A',
  sent: NOW + second * 1000,
  ...fields,
});
const saying = (instruction, fields = {}) => ({ infos: [info({ instruction, ...fields })] });
const codeOf = ({ serial }) => (serial >> 4) & 1023;

async function started(fields = {}) {
  const services = await memoryServices();
  const { json: alert } = await post(services, fields);
  return { services, alert, send: (message) => post(services, message) };
}

describe('POST /alerts with an Update', () => {
  it.each([
    ['a bare identifier', { references: 'A' }],
    ['a triple with another time', { references: `${SENDER},A,2020-01-01T00:00:00+00:00` }],
    ['its own identifier', { identifier: 'A', references: undefined }],
  ])('finds its alert by %s, and gives a new text the next update number', async (_, naming) => {
    const { alert, send } = await started();
    const { statusCode, json } = await send(update({ ...saying('Nova.'), ...naming }));
    expect([statusCode, json.id, json.revision]).toEqual([202, alert.id, 2]);
    expect(json.broadcasts).toMatchObject([{ text: 'Nova.', serial: alert.broadcasts[0].serial + 1 }]);
  });

  it('keeps the serial number while the text is the same, and queues every pool of any revision', async () => {
    const { services, alert, send } = await started();
    const { json } = await send(update(saying('Poplava.', { areas: [areaOf(6)], expires: NOW + MINUTE })));
    expect(json.broadcasts[0].serial).toBe(alert.broadcasts[0].serial);
    expect(services.jobs.normal.slice(1).map(({ pool }) => pool)).toEqual(['west', 'east']);
  });

  it('claims a new code for the 16th update, so that no serial number comes twice', async () => {
    const { alert, send } = await started();
    const sent = [alert.broadcasts[0]];
    for (let i = 1; i <= 17; i++) sent.push((await send(update(saying(`Besedilo ${i % 2}`), i))).json.broadcasts[0]);
    expect(new Set(sent.map(({ serial }) => serial)).size).toBe(18);
    expect(sent.map((broadcast) => codeOf(broadcast) === codeOf(sent[0])).lastIndexOf(true)).toBe(15);
  });

  it('pairs languages in any order, and gives a new level or language a code of its own', async () => {
    const { alert, send } = await started({ infos: [info(), info({ language: 'en', instruction: 'Flood.' })] });
    const infos = [
      info({ language: 'de', instruction: 'Flut.' }),
      info({ language: 'en-GB', instruction: 'Run.' }),
      info({ severity: 'Severe' }),
    ];
    const [german, english, slovenian] = (await send(update({ infos }))).json.broadcasts;
    expect(english.serial).toBe(alert.broadcasts[1].serial + 1);
    expect(codeOf(german)).not.toBe(codeOf(english));
    expect([slovenian.messageId, slovenian.serial & 15]).toEqual([4375, 0]);
  });

  it("keeps each language's area when it gives none, and never takes that for the whole network", async () => {
    const { send } = await started({ infos: [info(), info({ language: 'en', areas: [areaOf(5, 6)] })] });
    const bare = (...languages) => ({
      infos: languages.map((language) => info({ language, instruction: 'x', areas: [] })),
    });
    const { json } = await send(update(bare('en', 'sl')));
    expect(json.broadcasts.map(({ cells }) => cells.requested)).toEqual([6, 3]);
    expect(codesOf((await send(update(bare('de'), 2))).json.problems)).toEqual(['area-missing']);
    expect(codesOf((await send(update({ ...bare('sl'), references: 'unknown' }, 3))).json.problems)).toEqual([
      'area-missing',
    ]);
  });

  it('changes nothing when it is repeated, even after a newer one', async () => {
    const { send } = await started();
    await send(update(saying('Prva.'), 1));
    await send(update({ ...saying('Druga.'), references: 'U1' }, 2));
    const repeat = await send({ ...update(saying('Prva.'), 1), sent: NOW + MINUTE });
    expect(repeat).toMatchObject({ statusCode: 200, json: { revision: 3, broadcasts: [{ text: 'Druga.' }] } });
  });

  it('can go back to an earlier text when the whole chain has one identifier', async () => {
    const { send } = await started();
    const own = (text, second) => send(update({ ...saying(text), identifier: 'A' }, second));
    await own('Prva.', 1);
    await own('Druga.', 2);
    expect(await own('Prva.', 1)).toMatchObject({ statusCode: 200, json: { broadcasts: [{ text: 'Druga.' }] } });
    expect(await own('Prva.', 3)).toMatchObject({ statusCode: 202, json: { broadcasts: [{ text: 'Prva.' }] } });
  });

  it.each([
    ['a Test', 409, 'status-differs', { status: 'Test' }],
    [
      'from another sender',
      403,
      'not-your-alert',
      { sender: 'other@example.org', references: `${SENDER},A,2026-03-01T12:00:00+00:00` },
    ],
    ['too long', 422, 'text-too-long', saying('x'.repeat(2000))],
    ['a Draft', 422, 'draft', { status: 'Draft' }],
    ["under another alert's identifier", 409, 'identifier-taken', { identifier: 'B' }],
  ])(
    'is refused when it is %s, with an alarm that the old broadcast is still on air',
    async (_, status, code, fields) => {
      const { services, alert, send } = await started();
      await send({ identifier: 'B' });
      const { statusCode, json } = await send(update({ ...saying('Nova.'), ...fields }));
      expect([statusCode, codesOf(json.problems)]).toEqual([status, [code]]);
      expect(await services.store.alerts.alert(alert.id)).toMatchObject({ revision: 1 });
      expect(services.published).toMatchObject([
        { kind: 'change-refused', alertId: alert.id, message: expect.stringContaining('still on air') },
      ]);
    },
  );

  it('is refused when a newer Update has overtaken it, with an alarm', async () => {
    const { services, alert, send } = await started();
    await send(update({ ...saying('Nova.'), identifier: 'V', sent: NOW + 9000 }));
    const { statusCode, json } = await send(update(saying('Stara.')));
    expect([statusCode, codesOf(json.problems)]).toEqual([409, ['out-of-date']]);
    expect(await services.store.alerts.alert(alert.id)).toMatchObject({ broadcasts: [{ text: 'Nova.' }] });
    expect(services.published).toMatchObject([{ kind: 'change-refused', alertId: alert.id }]);
  });

  it('never brings a cancelled alert back', async () => {
    const { send } = await started();
    await send({ msgType: 'Cancel', infos: [] });
    expect(await send(update(saying('Nova.')))).toMatchObject({
      statusCode: 409,
      json: { problems: [{ code: 'already-cancelled' }] },
    });
  });

  it('starts an unknown alert, which the messages that it names then stand for', async () => {
    const services = await memoryServices();
    const { statusCode, json } = await post(services, update(saying('Nova.')));
    expect([statusCode, codesOf(json.warnings)]).toEqual([202, ['update-starts-alert']]);
    expect(await post(services)).toMatchObject({ statusCode: 409, json: { problems: [{ code: 'superseded' }] } });
    const cancel = await post(services, { msgType: 'Cancel', identifier: 'C', references: 'A', infos: [] });
    expect(cancel.json).toMatchObject({ id: json.id, state: 'stopping' });
  });

  it.each(['U1', 'A'])('starts anew after expiry under the identifier %s, with a new code', async (identifier) => {
    const { services, alert, send } = await started(saying('Poplava.', { expires: NOW + MINUTE }));
    services.clock.now += 2 * MINUTE;
    const { json } = await send(update({ identifier, ...saying('Poplava.', { areas: [] }) }));
    expect(json).toMatchObject({
      state: 'pending',
      warnings: [{ code: 'update-starts-alert' }],
      broadcasts: [{ cells: { requested: 3 } }],
    });
    expect(codeOf(json.broadcasts[0])).not.toBe(codeOf(alert.broadcasts[0]));
    expect((await send({ msgType: 'Cancel', identifier: 'C', references: 'A', infos: [] })).json.id).toBe(json.id);
  });

  it('continues the newest of several alerts and stops the rest', async () => {
    const { services, alert, send } = await started();
    const { json: newer } = await send({ identifier: 'B', sent: NOW + 1000 });
    const { json } = await send(update({ ...saying('Nova.'), references: 'A B unknown' }, 2));
    expect([json.id, codesOf(json.warnings)]).toEqual([newer.id, ['unknown-reference']]);
    expect(await services.store.alerts.alert(alert.id)).toMatchObject({
      ending: { cause: 'superseded' },
      continuedBy: newer.id,
    });
    expect(services.jobs.urgent).toMatchObject([{ alertId: alert.id }]);
  });

  it('ends the alert when it has already expired, whatever its level and text', async () => {
    const { services, alert, send } = await started();
    const { statusCode } = await send(update(saying('x'.repeat(2000), { severity: 'Minor', expires: NOW })));
    expect(statusCode).toBe(202);
    expect(await services.store.alerts.alert(alert.id)).toMatchObject({ ending: { cause: 'expired' } });
  });

  it('says so when its effective time takes the alert off air for a while', async () => {
    const { send } = await started();
    expect(codesOf((await send(update(saying('Nova.', { effective: NOW + MINUTE })))).json.warnings)).toEqual([
      'paused',
    ]);
  });
});

it('rings once for the blocks of an Update with no area that were one broadcast in its alert', async () => {
  const lab = await airFor();
  await lab.send({ infos: [info({ areas: [areaOf(1, 2)] }), info({ areas: [areaOf(2, 3)] })] });
  const next = info({ instruction: 'Novo.', areas: [] });
  const { warnings } = await lab.send({ identifier: 'U', msgType: 'Update', references: 'A', infos: [next, next] });
  expect([lab.air().map(({ text }) => text), warnings]).toMatchObject([['Novo.'], [{ code: 'infos-merged' }]]);
});
