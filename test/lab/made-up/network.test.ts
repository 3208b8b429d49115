import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readCap } from '../../../core/cap/read.ts';
import { selectCells } from '../../../core/cells/select.ts';
import { parseCircle, parsePolygon } from '../../../core/geo/parse.ts';
import { geocodeKey, splitByPool } from '../../../core/network/network.ts';
import { madeUpNetwork } from '../../../lab/made-up/network.ts';
import { hasShared, sharedPath } from '../../support/shared.ts';

const messageWith = (...areas) => ({
  sender: 'met@example.org',
  infos: [{ language: 'DE-at', areas: areas.map((area) => ({ polygons: [], circles: [], geocodes: [], ...area })) }],
});

function shapesOf({ polygons, circles, geocodes }, network) {
  const drawn = [...polygons.map(parsePolygon), ...circles.map(parseCircle)];
  if (drawn.length > 0) return drawn.flatMap((shape) => (shape.ok ? [shape.value] : []));
  return geocodes.flatMap((code) => network.areas.get(geocodeKey(code)));
}

function expectToFit(message) {
  const { network } = madeUpNetwork(message);
  const size = network.cells.cells.length;
  const shapes = [...new Set(message.infos.flatMap(({ areas }) => areas).flatMap((area) => shapesOf(area, network)))];
  expect(shapes.filter((shape) => selectCells([network.cells], [shape]).cells.length === 0)).toEqual([]);
  expect(selectCells([network.cells], shapes).cells.length).toBeLessThan(size);
  expect(size).toBeLessThanOrEqual(1600);
  const parts = [...splitByPool(network.cells, network.config).values()];
  expect([parts.length, parts.reduce((sum, { cells }) => sum + cells.length, 0)]).toEqual([3, size]);
}

describe('a made-up network has cells in each shape, and some outside,', () => {
  const many = (count, make) => Array.from({ length: count }, (_, i) => make(i));
  it.each([
    ['a point', { circles: ['46,14 0'] }],
    ['the pole', { circles: ['90,0 0', '-90,0 5'] }],
    ['an ocean', { circles: ['0,-150 6000'] }],
    ['a sliver', { polygons: ['10,10 30,40 30.00001,40 10,10'] }],
    ['a shape over the 180th meridian', { polygons: ['-17,179 -17,-179 -16,-179 -16,179 -17,179'] }],
    ['specks far apart', { circles: ['64,-21 0.01', '-41,174 0', '1,103 0.1'] }],
    ['a thousand specks', { circles: many(1000, (i) => `${46 + (i % 40) / 100},${14 + i / 2000} 0`) }],
    ['a broken shape beside a good one', { polygons: ['46,14 oops'], circles: ['46,14 1'] }],
    ['three thousand geocodes', { geocodes: many(3000, (i) => ({ valueName: 'SAME', value: `${i}` })) }],
  ])('for %s', (_, area) => expectToFit(messageWith(area)));
});

describe.skipIf(!hasShared)('a made-up network fits', () => {
  const names = hasShared ? readdirSync(sharedPath('cap/real')).filter((name) => name.endsWith('.xml')) : [];
  const read = names.map((name) => [name, readCap(readFileSync(sharedPath(`cap/real/${name}`)))]);
  it.each(read.filter(([, cap]) => cap.ok))('%s', (_, cap) => expectToFit(cap.value));
});

it('admits the sender everywhere, and speaks the language of the first info', () => {
  expect(madeUpNetwork(messageWith()).network.config).toMatchObject({
    localLanguage: 'de',
    settings: { otherAlerts: 'level-4' },
    senders: [{ sender: 'met@example.org', wholeNetwork: true }],
    pools: [{ mmes: [{}, {}] }, { mmes: [{}] }, { mmes: [{}] }],
  });
});

it('is there even for a message with no info', () => {
  expectToFit({ sender: 'met@example.org', infos: [] });
});

it('makes up an area only for a geocode that no shape overrides, and says so', () => {
  const geocodes = (value) => [{ valueName: 'SAME', value }];
  const message = messageWith({ geocodes: geocodes('01') }, { circles: ['46,14 1'], geocodes: geocodes('02') });
  const { network, notes } = madeUpNetwork(message);
  expect([...network.areas.keys()]).toEqual(['SAME=01']);
  expect(notes[1]).toContain('The area of the geocode "SAME 01" is made up');
  expect(madeUpNetwork(message)).toEqual({ network, notes });
});
