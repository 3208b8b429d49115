import { describe, expect, it } from 'vitest';
import { airFor } from '../support/air.ts';
import { areaOf, cellsOf, codesOf, info, MINUTE, NOW } from '../support/world.ts';

const etws = (type, fields = {}) => info({ parameters: { 'cbc:level': `etws-${type}` }, instruction: type, ...fields });
const alertOf = (type, areas, fields = {}) => ({ identifier: type, infos: [etws(type, { areas })], ...fields });
const cellsByText = ({ air }) => Object.fromEntries(air().map(({ text, cells }) => [text, cells]));

describe('an ETWS request', () => {
  it.each([
    ['earthquake', 4352, 0x0180],
    ['tsunami', 4353, 0x0380],
    ['earthquake-tsunami', 4354, 0x0580],
    ['test', 4355, 0x0780],
    ['other', 4356, 0x0980],
  ])('for %s has both notifications, the flags, and no concurrent indicator', async (type, messageId, warningType) => {
    const lab = await airFor();
    await lab.send(alertOf(type, [areaOf(1)]));
    const [request] = lab.requests;
    expect(request).toMatchObject({ messageId, warningType, numberOfBroadcasts: 65535 });
    expect([request.serial >> 12, request.concurrent, cellsByText(lab)]).toEqual([
      0b0111,
      undefined,
      { [type]: cellsOf(1) },
    ]);
  });

  it('is made again when its count of 65535 has run out', async () => {
    const lab = await airFor();
    await lab.send(alertOf('other', [areaOf(1)]));
    await lab.at(NOW + 65_536 * MINUTE);
    expect(lab.air()).toMatchObject([{ text: 'other', broadcasts: 1 }]);
  });

  it('takes its code from those of messageCodes that it can write', async () => {
    const send = async (messageCodes) =>
      (await airFor({ settings: { messageCodes } })).send(alertOf('other', [areaOf(1)]));
    expect((await send([255, 900])).broadcasts[0].serial).toBe(0x7ff0);
    expect(codesOf((await send([256, 900])).problems)).toEqual(['no-message-code']);
  });

  it('never carries a Test or an Exercise under a live identifier', async () => {
    const lab = await airFor();
    expect(codesOf((await lab.send(alertOf('tsunami', [areaOf(1)], { status: 'Test' }))).problems)).toEqual([
      'test-as-live',
    ]);
    await lab.send(alertOf('tsunami', [areaOf(1)], { status: 'Exercise' }));
    expect(lab.requests).toMatchObject([{ messageId: 4381, concurrent: true }]);
  });
});

describe('ETWS info blocks', () => {
  it('are refused when they share cells and time, also in the area that an Update keeps', async () => {
    const lab = await airFor();
    const two = (areas) => [etws('tsunami', { areas }), etws('tsunami', { language: 'en-GB', areas })];
    expect(codesOf((await lab.send({ infos: two([areaOf(1)]) })).problems)).toEqual(['etws-overlap']);
    await lab.send({});
    const refusal = await lab.send({ msgType: 'Update', identifier: 'U', references: 'A', infos: two([]) });
    expect(codesOf(refusal.problems)).toEqual(['etws-overlap']);
  });

  it('may lie side by side, or follow each other', async () => {
    const lab = await airFor();
    const turn = NOW + MINUTE;
    await lab.send({
      infos: [
        etws('earthquake', { expires: turn }),
        etws('tsunami', { effective: turn }),
        etws('other', { areas: [areaOf(2)] }),
      ],
    });
    await lab.at(turn);
    expect(cellsByText(lab)).toEqual({ tsunami: cellsOf(1), other: cellsOf(2) });
  });
});

describe('an ETWS write over another alert', () => {
  it.each([
    ['an area', [areaOf(1, 2)], [1]],
    ['the whole network', [], [1, 3, 4, 5, 6, 7, 8]],
  ])('takes cells for good from an earlier one for %s, whose status says so', async (_, areas, kept) => {
    const lab = await airFor();
    const first = await lab.send(alertOf('earthquake', areas));
    await lab.send(alertOf('tsunami', [areaOf(2)]));
    const expected = { earthquake: cellsOf(...kept), tsunami: cellsOf(2) };
    const status = {
      state: 'partial',
      broadcasts: [{ cells: { confirmed: 3 * kept.length, failed: 3 } }],
      faults: [{ kind: 'replaced', cells: { ids: cellsOf(2) } }],
    };
    expect(await lab.status(first)).toMatchObject(status);
    await lab.restart(2);
    expect(cellsByText(lab)).toEqual(expected);

    const infos = [etws('earthquake', { areas: [], expires: NOW + 9 * MINUTE })];
    await lab.send({ msgType: 'Update', identifier: 'U', references: 'earthquake', infos });
    expect(cellsByText(lab)).toEqual(expected);
    await lab.send({ msgType: 'Cancel', identifier: 'tsunami', infos: [] });
    await lab.restart(2);
    expect(cellsByText(lab)).toEqual({ earthquake: cellsOf(...kept) });
    expect(await lab.status(first)).toMatchObject(status);
    await lab.send({ msgType: 'Cancel', identifier: 'earthquake', infos: [] });
    expect([lab.air(), (await lab.status(first)).state]).toEqual([[], 'stopped']);
  });

  it.each([[[areaOf(1, 2)]], [[]]])('has a concurrent alert written again, also after a restart', async (areas) => {
    const lab = await airFor();
    const flood = await lab.send({ infos: [info({ areas })] });
    const before = cellsByText(lab);
    await lab.send(alertOf('tsunami', [areaOf(2)]));
    expect(cellsByText(lab)).toEqual({ ...before, tsunami: cellsOf(2) });
    await lab.restart(2);
    expect(cellsByText(lab)).toEqual({ ...before, tsunami: cellsOf(2) });
    expect((await lab.status(flood)).state).toBe('active');
  });

  it('gives way to a live warning when it is a test', async () => {
    const lab = await airFor();
    const live = await lab.send(alertOf('tsunami', [areaOf(1)]));
    const test = await lab.send(alertOf('test', [areaOf(1)], { status: 'Test' }));
    expect(cellsByText(lab)).toEqual({ tsunami: cellsOf(1) });
    expect([(await lab.status(live)).state, (await lab.status(test)).state]).toEqual(['active', 'failed']);
  });
});
