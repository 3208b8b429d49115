import { describe, expect, it } from 'vitest';
import { apiHandler } from '../../lambdas/api.ts';
import { call, post } from '../support/http.ts';
import { memoryServices } from '../support/memory.ts';
import { areaOf, cap, codesOf, info, NOW } from '../support/world.ts';

const inTwoLanguages = (area, sl = 'Poplava.') => [
  info({ areas: [area], instruction: sl }),
  info({ areas: [area], language: 'en', instruction: 'Flood.' }),
];
const update = (infos) => ({ msgType: 'Update', identifier: 'U', references: 'A', sent: NOW + 1000, infos });
const cancel = (infos) => ({ ...update(infos), msgType: 'Cancel' });

async function scene(options?) {
  const services = await memoryServices(options);
  const { json } = await post(services, { infos: inTwoLanguages(areaOf(1, 4)) });
  const preview = async (fields) =>
    (await call(apiHandler('preview', services), 'POST /alerts/preview', { body: cap(fields) })).json;
  return { services, id: json.id, preview };
}
const gist = ({ change }) => change.effects.map(({ kind, language, cellCount }) => `${kind} ${language} ${cellCount}`);

describe('the preview, against what is on air,', () => {
  it.each([
    ['starts at once', undefined, []],
    ['starts later', NOW + 60_000, ['paused']],
  ])('warns of a pause only if there is one, while the clock runs: an Update that %s', async (_, effective, codes) => {
    const { services, preview } = await scene();
    services.now = () => ++services.clock.now;
    const { change } = await preview(update([info({ areas: [], instruction: 'Novo.', effective })]));
    expect(codesOf(change.warnings)).toEqual(codes);
  });

  it.each([
    [
      'an Update that corrects one language and leaves the other out',
      update([info({ areas: [], instruction: 'Novo.' })]),
      ['stops en 12', 'rings-again sl-SI 12'],
    ],
    [
      'a moved area',
      update(inTwoLanguages(areaOf(2, 5))),
      ['stops sl-SI 3', 'stops en 3', 'starts sl-SI 3', 'starts en 3', 'stays sl-SI 9', 'stays en 9'],
    ],
    [
      'a new text in a larger area',
      update(inTwoLanguages(areaOf(1, 5), 'Novo.')),
      ['starts sl-SI 3', 'starts en 3', 'rings-again sl-SI 12', 'stays en 12'],
    ],
    ['a Cancel', cancel([]), ['stops sl-SI 12', 'stops en 12']],
    [
      'a partial Cancel',
      cancel([info({ areas: [areaOf(1)] })]),
      ['stops sl-SI 3', 'stops en 3', 'stays sl-SI 9', 'stays en 9'],
    ],
    ['another alert', { identifier: 'B' }, ['starts sl-SI 3']],
  ])('tells of %s, and stores nothing', async (_, fields, effects) => {
    const { services, preview } = await scene();
    const stored = () =>
      ['alerts', 'blobs'].map((name) => [...services.backend.tables[name].items.values()].map(({ etag }) => etag));
    const before = stored();
    const reply = await preview(fields);
    expect([reply.outcome, reply.change.outcome, gist(reply)]).toEqual(['accepted', 'applied', effects]);
    expect(stored()).toEqual(before);
  });

  it('names the alert, and the areas in which a text stops', async () => {
    const { id, preview } = await scene();
    expect((await preview(cancel([]))).change).toMatchObject({
      alerts: [id],
      effects: [{ places: [expect.stringContaining('01')], placeCount: 1 }, {}],
    });
  });

  it('tells of an all-clear as a start beside the stop', async () => {
    const { preview } = await scene({ settings: { allClearLevel: 'level-4' } });
    const reply = await preview(cancel([info({ areas: [], responseType: 'AllClear', instruction: 'Konec.' })]));
    expect(gist(reply)).toEqual(['stops sl-SI 12', 'stops en 12', 'starts sl-SI 12']);
  });

  it('tells of a repeat, and of a message that would be refused for what came before it', async () => {
    const { services, preview } = await scene();
    expect((await preview({ infos: inTwoLanguages(areaOf(1, 4)) })).change.outcome).toBe('repeat');
    await post(services, { ...cancel([]), identifier: 'C' });
    const { change } = await preview(update([info()]));
    expect([change.outcome, codesOf(change.problems), change.effects]).toEqual(['refused', ['already-cancelled'], []]);
  });
});
