import { describe, expect, it } from 'vitest';
import { airFor } from '../support/air.ts';
import { areaOf, cellsOf, codesOf, info, MINUTE, NOW } from '../support/world.ts';

const allClear = (msgType, fields = {}) => ({
  ...{ msgType, identifier: 'E', references: 'A' },
  infos: [info({ responseType: 'AllClear', urgency: 'Past', instruction: 'Konec.', areas: [], ...fields })],
});

async function onAir(settings = {}) {
  const scene = await airFor({ settings });
  const first = await scene.send({ infos: [info({ areas: [areaOf(1, 2)] })] });
  return { ...scene, first };
}

describe.each(['Update', 'Cancel'])('an all-clear in an %s', (msgType) => {
  it('ends the alert, and says that its text is not broadcast', async () => {
    const { send, air, status, first } = await onAir();
    expect(codesOf((await send(allClear(msgType))).warnings)).toContain('all-clear-not-broadcast');
    expect([air(), (await status(first)).state]).toEqual([[], 'stopped']);
  });

  it('goes out once where the alert was, under allClearLevel, however often it is posted', async () => {
    const { send, air, at, requests } = await onAir({ allClearLevel: 'level-4' });
    await send(allClear(msgType));
    expect(air()).toMatchObject([{ text: 'Konec.', messageId: 4396, cells: cellsOf(1, 2) }]);
    expect(requests.flatMap(({ numberOfBroadcasts }) => numberOfBroadcasts ?? [])).toEqual([1]);
    await send(allClear(msgType));
    expect(requests).toEqual([]);
    await at(NOW + 2 * MINUTE);
    await send(allClear(msgType));
    expect(air()).toEqual([]);
  });

  it('ends the alert though its text does not fit', async () => {
    const { send, air } = await onAir({ allClearLevel: 'level-4' });
    const { warnings } = await send(allClear(msgType, { instruction: 'x'.repeat(2000) }));
    expect([air(), codesOf(warnings)]).toEqual([[], ['all-clear-not-broadcast']]);
  });
});

it("never broadcasts the alert's own words as its all-clear", async () => {
  const { send, air } = await onAir({ allClearLevel: 'level-4' });
  await send(allClear('Cancel', { instruction: 'Poplava.' }));
  expect(air()).toEqual([]);
});

it('gives no all-clear while a part of the alert stands', async () => {
  const { send, air } = await onAir({ allClearLevel: 'level-4' });
  const { warnings } = await send(allClear('Cancel', { areas: [areaOf(1)] }));
  expect([air().map(({ text, cells }) => [text, cells]), codesOf(warnings)]).toEqual([
    [['Poplava.', cellsOf(2)]],
    ['all-clear-not-broadcast'],
  ]);
});

it('keeps on air the cells that serve both a cancelled municipality and its neighbour', async () => {
  // The borders run through the masts of eNBs 3 and 5.
  const [west, middle, east] = [
    [14.05, 14.3],
    [14.3, 14.5],
    [14.5, 14.75],
  ].map(([from, to]) => ({
    polygons: [`45.9,${from} 45.9,${to} 46.1,${to} 46.1,${from} 45.9,${from}`],
  }));
  const { send, air } = await airFor();
  await send({ infos: [info({ areas: [west, middle, east] })] });
  const cancel = (identifier, area) =>
    send({ msgType: 'Cancel', identifier, references: 'A', infos: [info({ areas: [area] })] });
  const { warnings } = await cancel('C', middle);
  expect(air()[0].cells).toEqual(cellsOf(1, 2, 3, 5, 6, 7));
  expect(warnings).toMatchObject([{ code: 'shared-cells', message: expect.stringContaining('6 cells') }]);
  await cancel('D', west);
  expect(air()[0].cells).toEqual(cellsOf(5, 6, 7));
});

it("spares the hole of a Cancel that has the alert's own outline", async () => {
  const { send, air } = await onAir();
  const holed = {
    ...areaOf(1, 2),
    geocodes: [['EXCLUDE_POLYGON', '45.95,14.18 45.95,14.215 46.05,14.215 46.05,14.18 45.95,14.18']],
  };
  await send({ msgType: 'Cancel', identifier: 'C', references: 'A', infos: [info({ areas: [holed] })] });
  expect(air().map(({ cells }) => cells)).toEqual([cellsOf(2)]);
});
