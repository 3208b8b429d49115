import { describe, expect, it } from 'vitest';
import { makeCellTable } from '../../core/cells/cell-table.ts';
import { bordersOf } from '../../core/map/borders.ts';
import { boundsOfTile, cellTile, overviewOf } from '../../core/map/dots.ts';
import { findAreas } from '../../core/map/search.ts';
import { desk } from '../support/people.ts';
import { areaOf, cap, info, SENDER } from '../support/world.ts';

const cellsIn = ({ features }) => features.reduce((sum, { properties }) => sum + properties.cells, 0);

describe("the map's tiles", () => {
  it('have the cells where a web map has them, from afar and from near', async () => {
    const { viewer } = await desk();
    // By the formula of OpenStreetMap's wiki, 46 N 14.1 E is in these tiles.
    const counts = ['0/0/0', '10/552/364', '14/8833/5828', '14/8833/5829'].map(async (tile) =>
      cellsIn((await viewer(`GET /map/cells/${tile}`)).json),
    );
    expect(await Promise.all(counts)).toEqual([24, 12, 3, 0]);
    for (const tile of ['1/2/0', '21/0/0', '1/-1/0', 'a/0/0'])
      expect((await viewer(`GET /map/cells/${tile}`)).status).toBe(404);
  });

  it('stay small, and lose no cell, however many there are', () => {
    const rows = Array.from({ length: 60_000 }, (_, i) => ({
      cell: BigInt(i),
      tai: 1,
      radius: 1,
      lat: 41 + (i % 250) / 20,
      lon: 1 + i / 5000,
    }));
    const table = makeCellTable(rows);
    const overview = overviewOf([table]);
    expect([overview.lat.length <= 40_000, overview.zoom < 10]).toEqual([true, true]);
    const tiles = [21, 22, 23].flatMap((y) => [32, 33, 34].map((x) => ({ z: 6, x, y })));
    const [coarse, fine] = [overview, table].map((source) => tiles.map((tile) => cellTile([source], tile)));
    expect(coarse.map(cellsIn)).toEqual(fine.map(cellsIn));
    expect(Math.max(...coarse.map(({ features }) => features.length))).toBe(1024);
    expect(cellsIn(cellTile([overview], { z: 0, x: 0, y: 0 }))).toBe(60_000);
    expect(boundsOfTile({ z: 1, x: 1, y: 0 })).toEqual([0, 0, 180, 90]);
  });
});

describe('named areas', () => {
  it('are found by name or code, with or without accents, the very name first', () => {
    const places = ['Novo Škofljica', 'Škofja Loka', 'Škofljica', 'Bled'].map((name, i) => ({
      name,
      valueName: 'M',
      value: `0${i}`,
      bounds: [],
    }));
    const names = (words) => findAreas(places, words).areas.map(({ name }) => name);
    expect([names('skofljica'), names('loka sko'), names('03'), names('.*')]).toEqual([
      ['Škofljica', 'Novo Škofljica'],
      ['Škofja Loka'],
      ['Bled'],
      [],
    ]);
  });

  it('are drawn with a bounded number of points', async () => {
    const outer = Array.from({ length: 100_001 }, (_, i) => ({
      lat: 46 + Math.sin((i * Math.PI) / 50_000),
      lon: 14 + Math.cos((i * Math.PI) / 50_000),
    }));
    const [{ coordinates }] = bordersOf([[{ kind: 'polygon', outer, holes: [] }]]);
    expect(coordinates[0][0].length).toBeGreaterThan(20_000);
    expect(coordinates[0][0].length).toBeLessThanOrEqual(80_000);
    const { viewer } = await desk();
    expect((await viewer('GET /map/areas')).json.features.map(({ properties }) => properties.value)).toEqual([
      '01',
      '02',
    ]);
  });
});

describe("an area's reach", () => {
  it('says how far its cells spill past it', async () => {
    const { author } = await desk();
    const reach = async (...areas) => (await author('POST /map/reach', { sender: SENDER, areas })).json;
    // Each cell reaches 1 km from its mast. 0.005° of latitude is 556 m.
    expect(await reach({ circles: ['46,14.1 0.3'] })).toMatchObject({ cellCount: 3, spillMetres: 700, places: ['01'] });
    expect((await reach({ polygons: ['45.995,14 45.995,14.15 46.1,14.15 46.1,14 45.995,14'] })).spillMetres).toBe(440);
    expect(await reach(areaOf(1, 2))).toMatchObject({ cellCount: 6, spillMetres: 0 });
    expect(await reach()).toMatchObject({ cellCount: 24, wholeNetwork: true, spillMetres: null });
    expect((await reach(areaOf(20))).problems[0].code).toBe('no-cells');
  });

  it("keeps to the sender's jurisdiction, and to those who act for that sender", async () => {
    const { townsman } = await desk();
    const reach = (sender) => townsman('POST /map/reach', { sender, areas: [areaOf(1, 4)] });
    expect((await reach('town@example.org')).json).toMatchObject({ cellCount: 6, warnings: [{ code: 'clipped' }] });
    expect((await reach(SENDER)).status).toBe(403);
  });
});

it('a message is read as the network reads it, and not at all if an area of it would be lost', async () => {
  const { author } = await desk();
  const read = (...areas) => author('POST /messages/read', cap({ infos: [info({ areas })] }));
  expect((await read({ circles: ['46,14.1 2'] })).json.infos).toMatchObject([
    {
      level: 'level-2',
      text: 'Poplava.',
      places: [{ shapes: [{ kind: 'circle', radiusMetres: 2000 }], geocodes: [] }],
    },
  ]);
  expect([(await read({ polygons: ['46,14 x'] })).status, (await read({})).code]).toEqual([422, 'area-not-located']);
});

it.each([
  ['eu-alert', { textSource: 'instruction', characters: null, separator: null }],
  ['us-wea', { textSource: 'parameter:CMAMlongtext', characters: 360 }],
  ['canada', { characters: 600, separator: '\n///\n', parameters: [{ value: 'Yes' }] }],
])('the rules of %s say where a text goes and how long it may be', async (profile, rules) => {
  const { viewer } = await desk({ profile });
  expect((await viewer('GET /rules')).json).toMatchObject(rules);
});
