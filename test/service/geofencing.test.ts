import { describe, expect, it } from 'vitest';
import { preview } from '../../core/alert/preview.ts';
import { viewOf } from '../../core/network/view.ts';
import { airFor } from '../support/air.ts';
import { fenceHolds, readFence } from '../support/coordinates.ts';
import { areaOf, cap, cellsOf, info, MINUTE, makeNetwork, NOW } from '../support/world.ts';

const FENCING = { settings: { geofencing: true } };
const both = (areas, english = {}) => [
  info({ areas }),
  info({ language: 'en-GB', instruction: 'Flood.', areas, ...english }),
];
const update = (areas, fields = {}) => ({
  msgType: 'Update',
  identifier: 'U',
  references: 'A',
  infos: [info({ areas, ...fields })],
});
const cancel = (fields) => ({
  msgType: 'Cancel',
  identifier: 'C',
  references: 'A',
  infos: [info({ areas: [], ...fields })],
});
const idOf = ({ messageId, serial }) => ({ messageId, serial });
const triggersOn = ({ air }) =>
  air()
    .filter(({ messageId }) => messageId === 4400)
    .map(({ triggers, cells }) => ({ triggers, cells }));
const textsOn = ({ air }) => air().filter(({ messageId }) => messageId !== 4400);

async function started(infos = [info({ areas: [areaOf(2, 3)] })]) {
  const lab = await airFor(FENCING);
  return { lab, alert: await lab.send({ infos }) };
}

describe('the coordinates in a preview', () => {
  const coordinates = async (areas, options = FENCING, fields = {}) =>
    (await preview(Buffer.from(cap({ infos: [info({ areas, ...fields })] })), viewOf(makeNetwork(options)), NOW))
      .broadcasts[0].coordinates;

  it('hold all the areas of an info, geocodes too', async () => {
    const fence = readFence(await coordinates([areaOf(4), { geocodes: [['REGION', '02']] }]));
    expect([14.4, 14.6, 14.75].map((lon) => fenceHolds(fence, [lon, 46]))).toEqual([true, false, true]);
  });

  it.each([
    ['without the setting', [[areaOf(1)], {}]],
    ['when an area is a point', [[areaOf(1), { circles: ['46,14.3 0'] }]]],
    ['with no area', [[]]],
    ['for ETWS', [[areaOf(1)], FENCING, { parameters: { 'cbc:level': 'etws-tsunami' } }]],
  ])('are null %s', async (_, args) => {
    expect(await coordinates(...args)).toBeNull();
  });
});

describe('an area that meets every cell', () => {
  it('keeps its fence and its trigger, as the cells reach beyond it', async () => {
    const infos = [info({ areas: [areaOf(1, 8)] })];
    const [broadcast] = (await preview(Buffer.from(cap({ infos })), viewOf(makeNetwork(FENCING)), NOW)).broadcasts;
    expect(broadcast.wholeNetwork).toBe(true);
    expect([14.4, 15.5].map((lon) => fenceHolds(readFence(broadcast.coordinates), [lon, 46]))).toEqual([true, false]);

    const { lab } = await started(infos);
    expect(triggersOn(lab)).toEqual([{ triggers: textsOn(lab).map(idOf), cells: cellsOf(1, 2, 3, 4, 5, 6, 7, 8) }]);

    const [wide] = textsOn(lab);
    await lab.send(update([{ polygons: ['45.999,14.1 45.999,14.8 46.001,14.8 46.001,14.1 45.999,14.1'] }]));
    expect(textsOn(lab)).toMatchObject([{ serial: wide.serial, cells: wide.cells }]);
    expect(textsOn(lab)[0].coordinates).not.toEqual(wide.coordinates);
    await lab.send(cancel());
    expect(lab.air()).toEqual([]);
  });
});

describe('an Update of a fenced alert', () => {
  it.each([
    ['grows', [areaOf(2, 4)]],
    ['grows within the same cells', [areaOf(2, 3), { circles: ['46.1,14.25 1'] }]],
    ['moves', [areaOf(3, 4)]],
    ['is dropped', [areaOf(2), { circles: ['46,14.3 0'] }]],
  ])('is as a new text when the fence %s', async (_, areas) => {
    const { lab, alert } = await started();
    await lab.send(update(areas));
    expect(textsOn(lab).map(({ serial }) => serial)).toEqual([alert.broadcasts[0].serial + 1]);
    expect(triggersOn(lab).flatMap(({ triggers }) => triggers)).toEqual(
      textsOn(lab)
        .filter((one) => one.coordinates)
        .map(idOf),
    );
  });

  it.each([[[areaOf(2), areaOf(3)]], [[{ circles: ['46,14.2 1', '46,14.3 1'] }]]])(
    'stops and writes the same serial number when the fence shrinks',
    async (areas) => {
      const { lab, alert } = await started();
      await lab.send(update(areas));
      const { serial } = alert.broadcasts[0];
      expect(lab.requests).toMatchObject([
        { type: 'StopWarningRequest', serial },
        { type: 'WriteReplaceWarningRequest', serial },
      ]);
      expect(fenceHolds(readFence(textsOn(lab)[0].coordinates), [14.25, 46])).toBe(false);
    },
  );

  it('keeps the fence when it has no area', async () => {
    const { lab } = await started();
    const [{ coordinates }] = textsOn(lab);
    await lab.send(update([]));
    expect(lab.requests).toEqual([]);
    await lab.send({ ...update([], { instruction: 'Nova.' }), identifier: 'U2' });
    expect(textsOn(lab)).toMatchObject([{ text: 'Nova.', coordinates }]);
  });
});

describe('the trigger', () => {
  it('names every language, and is not one itself', async () => {
    const { lab, alert } = await started(both([areaOf(4, 5)]));
    expect(triggersOn(lab)).toEqual([{ triggers: alert.broadcasts.map(idOf), cells: cellsOf(4, 5) }]);
    expect(lab.air().filter(({ unreadable }) => unreadable)).toEqual([]);
    expect(await lab.status(alert)).toMatchObject({
      state: 'active',
      broadcasts: [{ language: 'sl-SI' }, { language: 'en-GB' }],
      triggers: [{ messageId: 4400, state: 'active', cells: { confirmed: 6 } }],
    });
  });

  it('follows a Cancel of a language, of some cells, and of all', async () => {
    const { lab, alert } = await started(both([areaOf(2, 5)]));
    const [slovenian, english] = alert.broadcasts.map(idOf);
    await lab.send(cancel({ parameters: { 'cbc:cancelLanguage': 'en' }, areas: [areaOf(5)] }));
    expect(new Set(triggersOn(lab))).toEqual(
      new Set([
        { triggers: [slovenian], cells: cellsOf(2, 3, 4, 5) },
        { triggers: [english], cells: cellsOf(2, 3, 4) },
      ]),
    );
    await lab.send({ ...cancel({ parameters: { 'cbc:cancelLanguage': 'sl' } }), identifier: 'C2' });
    expect(triggersOn(lab)).toEqual([{ triggers: [english], cells: cellsOf(2, 3, 4) }]);
    await lab.send({ ...cancel({}), identifier: 'C3' });
    expect([lab.air(), (await lab.status(alert)).state]).toEqual([[], 'stopped']);
  });

  it('starts and expires with what it names', async () => {
    const { lab, alert } = await started(both([areaOf(2)], { effective: NOW + MINUTE, expires: NOW + 5 * MINUTE }));
    const named = () => triggersOn(lab).flatMap(({ triggers }) => triggers);
    const ids = alert.broadcasts.map(idOf);
    expect(named()).toEqual([ids[0]]);
    await lab.at(NOW + MINUTE);
    expect(named()).toEqual(ids);
    await lab.at(NOW + 5 * MINUTE);
    expect(named()).toEqual([ids[0]]);
  });

  it('is split after 20 broadcasts', async () => {
    const { lab } = await started(Array.from({ length: 32 }, (_, i) => info({ instruction: `Besedilo ${i}` })));
    expect(triggersOn(lab).map(({ triggers }) => triggers.length)).toEqual([20, 12]);
  });

  it('does not keep an alert off air when it has no message code', async () => {
    const lab = await airFor({ settings: { geofencing: true, messageCodes: [7, 7] } });
    await lab.send({});
    const { warnings } = await lab.send({ identifier: 'B', infos: [info({ language: 'en-GB' })] });
    expect([warnings.map(({ code }) => code), textsOn(lab).length]).toEqual([
      ['no-local-language', 'trigger-unheard', 'no-trigger'],
      2,
    ]);
  });
});
