import { DOMParser } from '@xmldom/xmldom';
import { SaxesParser } from 'saxes';
import { describe, expect, test } from 'vitest';
import { cellSet, subtract } from '../../../core/cells/cell-set.ts';
import { blankTable, makeCellTable } from '../../../core/cells/cell-table.ts';
import { makeCell, makeTai, parsePlmn } from '../../../core/cells/ids.ts';
import { drawMap } from '../../../core/map/map.ts';
import { previewMap } from '../../../core/map/preview.ts';
import { areaOf, cap, info, makeNetwork, NOW } from '../../support/world.ts';

const PLMN = parsePlmn('293-41');
const network = makeNetwork();
const { config } = network;

const row = (enb, lat, lon, more = {}) => ({
  cell: makeCell(PLMN, 256 * enb),
  tai: makeTai(PLMN, 100),
  lat,
  lon,
  radius: 500,
  ...more,
});
const setOf = (...rows) => cellSet(rows.map(({ cell }) => cell));
const polygon = (...points) => ({
  kind: 'polygon',
  outer: [...points, points[0]].map(([lat, lon]) => ({ lat, lon })),
  holes: [],
});

function read(svg) {
  new SaxesParser({ xmlns: true }).write(svg).close();
  expect(svg).not.toMatch(/NaN|Infinity|undefined/);
  const all = (name, within = new DOMParser().parseFromString(svg, 'image/svg+xml')) =>
    Array.from(within.getElementsByTagName(name));
  const groups = all('g');
  const group = (attribute, value) => groups.find((g) => g.getAttribute(attribute) === value);
  const pathOf = (g) => (g ? all('path', g)[0].getAttribute('d') : '');
  return {
    bytes: Buffer.byteLength(svg),
    texts: all('text').map((text) => text.textContent),
    rings: all('circle').map((ring) => ['cx', 'cy'].map((name) => Number(ring.getAttribute(name)))),
    marks: (state) => pathOf(group('data-state', state)).split('M').slice(1),
    area: pathOf(group('data-part', 'area'))
      .match(/-?[\d.]+/g)
      ?.map(Number),
    scale: [Number(/h([\d.]+)/.exec(pathOf(group('data-part', 'scale')))[1]), group('data-part', 'scale').textContent],
  };
}

const draw = (rows, cells, more = {}) =>
  read(drawMap({ title: 'A', tiles: [makeCellTable(rows)], cells, config, ...more }).markup);

describe('the map', () => {
  const [a, b, c, d] = [row(1, 46, 14), row(2, 46, 14.2), row(3, 46.1, 14.1), row(4, 46.05, 14.1)];

  test('gives each state a shape of its own, counts it, and names the failed eNB', () => {
    const map = draw([a, b, c, d], { confirmed: setOf(a), unconfirmed: setOf(b), failed: setOf(c) });
    const shapes = ['confirmed', 'unconfirmed', 'failed'].map((state) => map.marks(state)[0].replace(/[^a-z]/g, ''));
    expect(new Set(shapes).size).toBe(3);
    expect(map.texts).toEqual(
      expect.arrayContaining(['Confirmed 1', 'Unconfirmed 1', 'Failed 1', 'Other cells', 'eNB 293-41-3']),
    );
  });

  test.each([0, 46, -70])('has north up and a true scale at latitude %i', (lat) => {
    // A degree of latitude is 111.2 km.
    const [origin, north, east] = [
      row(1, lat, 14),
      row(2, lat + 10 / 111.2, 14),
      row(3, lat, 14 + 20 / 111.2 / Math.cos((lat * Math.PI) / 180)),
    ];
    const { rings, scale } = draw([origin, north, east], { failed: setOf(origin, north, east) });
    const kilometres = (pixels) => (pixels / scale[0]) * Number(/([\d.]+) km/.exec(scale[1])[1]);
    expect(kilometres(rings[0][1] - rings[1][1])).toBeCloseTo(10, 1);
    expect(kilometres(rings[2][0] - rings[0][0])).toBeCloseTo(20, 0);
  });

  test('keeps an area over the 180th meridian in one piece', () => {
    const [west, east] = [row(1, -17, 179.95), row(2, -17, -179.95)];
    const area = [polygon([-17.02, -179.94], [-16.98, -179.94], [-16.98, 179.94], [-17.02, 179.94])];
    const map = draw([west, east], { failed: setOf(west, east) }, { area });
    const xs = map.area.filter((_, i) => i % 2 === 0);
    expect([0, Math.min(...xs), map.rings[0][0], map.rings[1][0], Math.max(...xs), 720]).toSatisfy((all) =>
      all.every((x, i) => i === 0 || x > all[i - 1]),
    );
    expect(map.texts).toEqual(expect.arrayContaining(['179.98°E', '180°', '179.98°W', '2 km']));
  });

  test('names a gNB by the length of its identity in its own pool', () => {
    const nr = row(0, 46, 14, { cell: makeCell(PLMN, 77 * 2 ** 10 + 5, 'nr'), tai: makeTai(PLMN, 100, 'nr') });
    const pools = [...config.pools, { name: 'nr', rat: 'nr', gnbIdBits: 26, trackingAreas: ['293-41-100'], mmes: [] }];
    const map = draw([a, nr], { failed: setOf(a, nr) }, { config: { ...config, pools } });
    expect(map.texts).toContain('Failing: eNB 293-41-1, gNB 293-41-77');
  });

  test('counts a cell once when two versions of the network hold it, and owns up to one that none holds', () => {
    const tiles = [makeCellTable([a]), makeCellTable([{ ...a, lat: 46.3 }])];
    const map = draw([], { confirmed: setOf(a, b) }, { tiles });
    expect(map.marks('confirmed')).toHaveLength(1);
    expect(map.texts).toContain('Not drawn: 1 cell that the cell list lacks.');
  });

  test.each([
    ['no cell', [], []],
    ['one cell with no radius', [row(1, 46, 14, { radius: 0 })], []],
    ['a cell on the pole', [row(1, 90, 0)], [{ kind: 'circle', centre: { lat: 90, lon: 0 }, radiusMetres: 9000 }]],
    ['cells all round the Earth', Array.from({ length: 360 }, (_, i) => row(i + 1, 0, i - 180)), []],
    ['an area far larger than its cell', [a], [polygon([-60, -80], [80, -80], [80, 90], [-60, 90])]],
    ['a cell with a drawn coverage', [row(1, 46, 14, { coverage: [polygon([46, 14], [47, 14], [47, 15])] })], []],
  ])('can be drawn with %s', (_, rows, area) => {
    const map = draw(rows, { confirmed: setOf(...rows) }, { area });
    expect(map.marks('confirmed').length > 0).toBe(rows.length > 0);
  });

  test('keeps its title as text', () => {
    const title = '</title><script>"\u001b\uffff';
    expect(drawMap({ title, tiles: [], cells: {}, config }).markup).not.toContain('<script');
    expect(draw([a], { off: setOf(a) }, { title }).texts).toContain('Off air 1');
  });
});

describe('the map of a million cells', () => {
  const tile = blankTable(1_000_000, 0);
  const first = makeCell(PLMN, 0);
  for (let i = 0; i < tile.cells.length; i++) {
    const site = Math.floor(i / 4);
    tile.cells[i] = first + BigInt(256 * site + (i % 4));
    tile.lat[i] = 45 + (site % 500) / 100;
    tile.lon[i] = 5 + Math.floor(site / 500) / 40;
  }
  tile.radius.fill(800);
  const drawAll = (cells, area = []) => read(drawMap({ title: 'A', tiles: [tile], cells, config, area }).markup);
  const lone = tile.cells.slice(4 * 200_250, 4 * 200_251);

  test('shows and names one failed eNB, even beside a failed region', () => {
    const failed = cellSet([...tile.cells.slice(0, 40_000), ...lone]);
    const map = drawAll({ failed, confirmed: subtract(tile.cells, failed) });
    expect(map.texts).toEqual(expect.arrayContaining(['eNB 293-41-200250', 'Confirmed 959,996']));
    expect(map.texts).toContainEqual(expect.stringMatching(/^eNB 293-41-\d+ and 9,999 more$/));
    expect(map.bytes).toBeLessThan(500_000);
  });

  test('stays under 500 KB with scattered failures and an area of 50,000 ragged points', () => {
    const failed = tile.cells.filter((_, i) => i % 601 === 0);
    const points = Array.from({ length: 50_000 }, (_, i) => [45 + ((i * 7) % 50) / 10, 5 + i / 4000]);
    const map = drawAll({ failed, unconfirmed: subtract(tile.cells, failed) }, [polygon(...points)]);
    expect(map.marks('failed').length).toBeGreaterThan(500);
    expect(map.bytes).toBeLessThan(500_000);
  });
});

describe('the map of a preview', () => {
  const mapOf = (fields) => previewMap(Buffer.from(cap(fields)), network, NOW);

  test('shows the area and the cells to be sent to, and claims no answer', async () => {
    const map = read(await mapOf({ infos: [info({ areas: [areaOf(2, 3)] })] }));
    expect(map.texts).toEqual(expect.arrayContaining(['To be sent 6', 'Area as sent']));
    expect(map.texts.join()).not.toMatch(/Confirmed|Failed/);
  });

  test('shows every cell for the whole network', async () => {
    expect(read(await mapOf({ infos: [info({ areas: [] })] })).texts).toContain('To be sent 24');
  });

  test('is nothing for a message that broadcasts nothing', async () => {
    expect(await mapOf({ sender: 'stranger@example.org' })).toBeUndefined();
    expect(await mapOf({ msgType: 'Cancel', references: 'a,b,2026-03-01T12:00:00+00:00' })).toBeUndefined();
  });
});
