// Areas as authorities really write them.
import { describe, expect, it } from 'vitest';
import { checkMessage } from '../../../core/alert/check.ts';
import { draftBroadcasts } from '../../../core/alert/draft.ts';
import { preview } from '../../../core/alert/preview.ts';
import { readNetwork } from '../../../core/network/read.ts';
import { viewOf } from '../../../core/network/view.ts';
import { PROFILE_NAMES } from '../../../core/policy/national.ts';
import {
  areaOf,
  cap,
  cellsOf,
  checkedValue,
  codesOf,
  info,
  makeNetwork,
  message,
  NOW,
  networkFiles,
} from '../../support/world.ts';

const view = viewOf(makeNetwork());
async function outcomeOf(areas, network = view, fields = {}) {
  const { broadcasts, problems, warnings } = await preview(
    Buffer.from(cap({ infos: [info({ areas })], ...fields })),
    network,
    NOW,
  );
  const findings = [...problems, ...warnings];
  return { cells: broadcasts[0]?.cells, codes: codesOf(findings), said: findings.map((one) => one.message).join('\n') };
}
const checked = (areas) => checkMessage(message({ infos: [info({ areas })] }));
const ring = (...points) => ({ polygons: [[...points, points[0]].join(' ')] });
const VILLAGE = ['45.99,14.29', '45.99,14.31', '46.01,14.31', '46.01,14.29'];

describe('a polygon with a point far from the rest', () => {
  it.each([
    ['in its middle', VILLAGE.toSpliced(2, 0, '-1.0,-1.0')],
    ['at its start', ['0,0', ...VILLAGE, VILLAGE[0]]],
    ['of both kinds', ['-1,-1', ...VILLAGE.toSpliced(1, 0, '0.0,0.0'), VILLAGE[0]]],
  ])('loses a marker %s', async (_, points) => {
    expect(await outcomeOf([ring(...points)])).toMatchObject({ cells: cellsOf(3), codes: ['marker-point'] });
    expect(codesOf(checked([ring(...points)]).warnings)).toEqual(['marker-point']);
  });

  it.each([
    ['point 3, 4.601,14.31, lies 4,602 km', VILLAGE.with(2, '4.601,14.31')],
    ['point 1, 45.99,1.429, lies', VILLAGE.with(0, '45.99,1.429')],
    ['point 2, 45.99,-14.31, lies', VILLAGE.slice(0, 3).with(1, '45.99,-14.31')],
    ['point 5, 4.6,14.29, lies', [...VILLAGE, '4.6,14.29', '46,14.28', '46,41.28']],
  ])('is refused: %s', async (words, points) => {
    const { codes, said } = await outcomeOf([ring(...points)]);
    expect([codes, codesOf(checked([ring(...points)]).problems)]).toEqual([['stray-point'], ['stray-point']]);
    expect(said).toContain(words);
  });

  it.each([
    ['under 100 km away', [...VILLAGE, '46,13.1']],
    ['under 20 times the rest away', ['46,14', '46.2,14', '46.1,18']],
    ['one of two at the end of a plume', [...VILLAGE, '46.1,10', '45.9,10']],
    ['a true corner in the Gulf of Guinea', ['0,0', '0,10', '10,10', '10,0']],
    ['on the other side of the 180th meridian', ['-17,179.99', '-17.01,179.99', '-17,-179.99']],
  ])('is taken as drawn if that is %s', (_, points) => {
    expect(checked([ring(...points)])).toMatchObject({ ok: true, warnings: [] });
  });
});

describe('points and specks', () => {
  it.each([
    [ring(...VILLAGE.map((point) => `${point},0`))],
    [ring(...VILLAGE.map((point, i) => `${point},${310.5 + i}`))],
    [{ circles: ['46,14.3,-2 1'] }],
  ])('have their heights ignored in %j', async (area) => {
    expect(await outcomeOf([area])).toMatchObject({ cells: cellsOf(3), codes: ['point-height'] });
  });

  it('are refused where the third number may follow a decimal comma', async () => {
    expect((await outcomeOf([{ circles: ['46,14,3 1'] }])).codes).toEqual(['broken-shape']);
  });

  it('that enclose nothing are passed over beside a sound shape, and only there', async () => {
    const speck = '46,14.7 46,14.7 46,14.7 46,14.7';
    const read = { cells: cellsOf(1), codes: ['empty-polygon'] };
    expect(await outcomeOf([{ polygons: [speck, ...areaOf(1).polygons] }])).toMatchObject(read);
    expect(await outcomeOf([areaOf(1), { polygons: [speck], geocodes: [['REGION', '02']] }])).toMatchObject(read);
    expect(await outcomeOf([areaOf(1), ring('46,14.7', '46,14.701')])).toMatchObject(read);
    expect((await outcomeOf([areaOf(1), ring('45.9,14.6', '46.1,14.8')])).codes).toEqual(['broken-shape']);
    expect((await outcomeOf([{ polygons: [speck], geocodes: [['REGION', '02']] }])).codes).toEqual(['broken-shape']);
  });
});

describe('EXCLUDE_POLYGON', () => {
  const box = (west, east, half = 0.05) =>
    ring(`${46 - half},${west}`, `${46 - half},${east}`, `${46 + half},${east}`, `${46 + half},${west}`).polygons[0];
  const less = (area, ...holes) => ({
    ...area,
    geocodes: [...(area.geocodes ?? []), ...holes.map((hole) => ['EXCLUDE_POLYGON', hole])],
  });

  it.each([
    ['one', less(areaOf(1, 5), box(14.25, 14.35)), [1, 2, 4, 5]],
    ['two that overlap', less(areaOf(1, 5), box(14.15, 14.35), box(14.25, 14.45)), [1, 5]],
    ['one over the edge, which adds nothing', less(areaOf(1, 3), box(14.25, 14.65)), [1, 2]],
    [
      'one with an island',
      less({ polygons: [...areaOf(1, 5).polygons, box(14.28, 14.32, 0.02)] }, box(14.15, 14.45)),
      [1, 3, 5],
    ],
    ['one in a circle', less({ circles: ['46,14.3 10'] }, box(14.25, 14.35)), [2, 4]],
    ['one in a geocode', less({ geocodes: [['REGION', '01']] }, box(14.15, 14.25)), [1]],
  ])('is a hole: %s', async (_, area, enbs) => {
    expect(await outcomeOf([area])).toMatchObject({ cells: cellsOf(...enbs), codes: ['holes'] });
  });

  it.each(PROFILE_NAMES)('is a hole under %s, and in the shapes that are kept', async (profile) => {
    const network = viewOf(makeNetwork({ profile, settings: { textOrder: ['instruction'] } }));
    const parameters = { 'cbc:level': 'level-1', 'layer:SOREM:2.0:WirelessImmediate': 'Yes' };
    const infos = [info({ parameters, areas: [less(areaOf(1, 5), box(14.25, 14.35))] })];
    const [draft] = checkedValue(await draftBroadcasts(message({ infos }), { network, sender: {}, now: NOW }));
    expect(draft.reach.cells).toHaveLength(12);
    expect(await network.cellsIn(JSON.parse(JSON.stringify(draft.shapes)))).toEqual(draft.reach);
  });

  it('tells apart two info blocks with one outline', async () => {
    const infos = [
      info({ areas: [areaOf(1, 3)] }),
      info({ language: 'en', areas: [less(areaOf(1, 3), box(14.15, 14.25))] }),
    ];
    const { broadcasts } = await preview(Buffer.from(cap({ infos })), view, NOW);
    expect(broadcasts.map(({ cellCount }) => cellCount)).toEqual([9, 6]);
  });

  it.each([
    ['broken-shape', less(areaOf(1, 5), '46,14 nonsense')],
    ['area-not-located', less({}, box(14.25, 14.35))],
    ['no-cells', less(areaOf(3), areaOf(3).polygons[0])],
  ])('is refused as %s, and never passed over', async (code, area) => {
    expect((await outcomeOf([area])).codes[0]).toBe(code);
  });
});

describe('a drawn shape that takes in the whole network', () => {
  it('is told with its size, also to a sender that is refused or clipped', async () => {
    const metres = [{ circles: ['46.05,14.5 500'] }];
    for (const sender of ['alerts', 'other', 'town']) {
      const { said } = await outcomeOf(metres, view, { sender: `${sender}@example.org` });
      expect(said).toContain('a circle with a radius of 500 km, takes in the whole network of 24 cells');
    }
    expect((await outcomeOf([areaOf(1, 8)])).said).toContain('the area, 57 km by 22 km, takes in the whole');
    expect(checked(metres).warnings[0].message).toContain('for as many metres, write 0.5');
    expect((await outcomeOf([])).codes).toEqual([]);
  });
});

describe('geocodes', () => {
  function withCodes(valueName, ...values) {
    const files = networkFiles();
    const areas = JSON.parse(files.areas.toString());
    for (const [i, value] of values.entries()) {
      const outline = areaOf(i + 1)
        .polygons[0].split(' ')
        .map((point) => point.split(',').map(Number).reverse());
      areas.features.push({ properties: { valueName, value }, geometry: { type: 'Polygon', coordinates: [outline] } });
    }
    return viewOf(checkedValue(readNetwork({ ...files, areas: Buffer.from(JSON.stringify(areas)) })));
  }
  const counties = withCodes('SAME', '019001', '019003', '020001', '120001', 6037);
  const same = (...values) => [{ geocodes: values.map((value) => ['SAME', value]) }];

  it.each([
    ['019000', [1, 2], 'the 2 areas in it: 019001, 019003'],
    ['319001', [1], 'all of 019001'],
    ['006037', [5], 'all of 6037'],
    ['006000', [5], 'all of 6037'],
    ['000000', [1, 2, 3, 5], 'the 4 areas in it'],
  ])('take SAME %s as the eNBs %j', async (value, enbs, words) => {
    const { cells, said } = await outcomeOf(same(value), counties);
    expect([cells, said]).toEqual([cellsOf(...enbs), expect.stringContaining(words)]);
  });

  it('take a part of a county that the network has as just that', async () => {
    expect(await outcomeOf(same('120001'), counties)).toMatchObject({ cells: cellsOf(4), codes: [] });
  });

  it.each(['021000', '319005', '19000', '19001'])('refuse SAME %s beside a known one', async (value) => {
    expect((await outcomeOf(same('019001', value), counties)).codes).toEqual(['unknown-geocode']);
  });

  it('know no states in other schemes', async () => {
    const { codes } = await outcomeOf([{ geocodes: [['ZIP', '019000']] }], withCodes('ZIP', '019001'));
    expect(codes).toEqual(['unknown-geocode']);
  });

  it('of a scheme that the network lacks are passed over beside a known one, and only there', async () => {
    const [known, foreign] = [
      ['REGION', '02'],
      ['UGC', 'IAC001'],
    ];
    expect(await outcomeOf([{ geocodes: [foreign, known] }])).toMatchObject({
      cells: cellsOf(7, 8),
      codes: ['unknown-scheme'],
    });
    expect((await outcomeOf([{ geocodes: [foreign] }, { geocodes: [known] }])).codes).toEqual(['unknown-geocode']);
  });
});
