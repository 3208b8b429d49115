import { describe, expect, it } from 'vitest';
import { airFor } from '../support/air.ts';
import { post } from '../support/http.ts';
import { memoryServices } from '../support/memory.ts';
import { areaOf, cellsOf, codesOf, info, NOW } from '../support/world.ts';

const update = (identifier, references, fields = {}) => ({
  ...{ msgType: 'Update', identifier, references },
  infos: [info({ areas: [areaOf(1, 4)], ...fields })],
});
const cancel = (identifier, references, ...infos) => ({ msgType: 'Cancel', identifier, references, infos });
const inArea = (first, last) => info({ areas: [areaOf(first, last)] });
const inEnglish = info({ areas: [], parameters: { 'cbc:cancelLanguage': 'en' } });

describe('a Cancel that comes after a newer Update', () => {
  async function overtaken(late, areas) {
    const { send, air } = await airFor();
    const infos = (some) => [info({ areas: some }), info({ language: 'en', areas: some })];
    await send({ infos: infos([areaOf(1, 4)]) });
    await send({ ...update('U', 'A'), infos: infos(areas), sent: NOW + 20_000 });
    const reply = await send({ ...late, sent: NOW + 10_000 });
    return [codesOf(reply.problems ?? []), air().map(({ cells }) => cells)];
  }

  it.each([
    ['some of its cells', inArea(1, 2)],
    ['what are now all of its cells', inArea(1, 3)],
    ['a language', inEnglish],
  ])('is refused if it is for %s', async (_, part) => {
    const both = [cellsOf(2, 3), cellsOf(2, 3)];
    expect(await overtaken(cancel('C', 'A', part), [areaOf(2, 3)])).toEqual([['out-of-date'], both]);
  });

  it('stops its cells if the Update kept the area', async () => {
    expect(await overtaken(cancel('C', 'A', inArea(1, 2)), [])).toEqual([[], [cellsOf(3, 4), cellsOf(3, 4)]]);
  });

  it.each([[[]], [[inArea(1, 4)]]])('stops everything if it is for the whole alert', async (infos) => {
    expect(await overtaken(cancel('C', 'A', ...infos), [areaOf(2, 3)])).toEqual([[], []]);
  });
});

describe('an Update that is newer than a Cancel of an alert that never came', () => {
  it('is found by the next message that names that alert', async () => {
    const { send, air } = await airFor();
    await send(cancel('early', 'A', inArea(1, 2)));
    const { id } = await send(update('U1', 'A'));
    expect(await send(update('U2', 'A', { instruction: 'Novo.' }))).toMatchObject({ id, revision: 2 });
    await send(cancel('C', 'A'));
    expect(air()).toEqual([]);
  });
});

describe('an Update that is held up', () => {
  /** Posts a message, the others just before it is stored, and then the later ones. */
  async function around(held, others, later = []) {
    const services = await memoryServices();
    const at = (second, fields) => ({ ...fields, sent: NOW + second * 1000 });
    let hasRun = false;
    const slow = services.through(async (name, go, [, value]) => {
      if (name === 'alerts.put' && 'body' in value && !hasRun) {
        hasRun = true;
        for (const [second, fields] of others) await post(services, at(second, fields));
      }
      return go();
    });
    await post(slow, at(...held));
    for (const [second, fields] of later) await post(services, at(second, fields));
    const entries = [...services.backend.tables.alerts.items.values()].map(({ value }) => value);
    return entries.flatMap(({ kind, ending, broadcasts }) => (kind === 'alert' && !ending ? broadcasts[0].text : []));
  }
  const saying = (identifier, references) => update(identifier, references, { instruction: identifier });

  it('does not end its alert in favour of one that a newer Update of both has replaced', async () => {
    const others = [
      [0, {}],
      [2, saying('U2', 'A')],
      [3, saying('U3', 'U1')],
    ];
    expect(await around([1, saying('U1', 'A')], others)).toEqual(['U3']);
  });

  it('stands against an older text, though a partial Cancel has come to both', async () => {
    const others = [
      [0, { infos: [inArea(1, 3)] }],
      [2, cancel('C', 'A U1', inArea(1, 1))],
    ];
    expect(await around([1, saying('U1', 'A')], others)).toEqual(['U1']);
  });

  it('stays off air when its Alert and an older Cancel have come, as a Cancel is final', async () => {
    const others = [
      [0, {}],
      [1, cancel('C', 'A')],
    ];
    expect(await around([2, saying('U1', 'A')], others, [[3, saying('U2', 'U1')]])).toEqual([]);
  });
});

describe.each([
  ['Update', update('R', 'A', { instruction: 'x'.repeat(2000) })],
  ['Cancel', cancel('R', 'A', inArea(7, 8))],
])('a refused %s', (_, refused) => {
  async function afterRefusal() {
    const scene = await airFor();
    const { id } = await scene.send({});
    expect(await scene.send(refused)).toMatchObject({ outcome: 'refused' });
    return { ...scene, id };
  }

  it('leads an Update that names only it to the alert', async () => {
    const { send, air, id } = await afterRefusal();
    expect(await send(update('U', 'R', { instruction: 'Novo.' }))).toMatchObject({ id, revision: 2 });
    expect(air().map(({ text }) => text)).toEqual(['Novo.']);
  });

  it('leads a Cancel that names only it to the alert', async () => {
    const { send, air } = await afterRefusal();
    await send(cancel('C', 'R'));
    expect(air()).toEqual([]);
  });

  it('leaves its identifier free', async () => {
    const { send, air } = await afterRefusal();
    await send({ identifier: 'R', infos: [info({ instruction: 'Drugo.' })] });
    expect(air().map(({ text }) => text)).toEqual(['Poplava.', 'Drugo.']);
  });
});
