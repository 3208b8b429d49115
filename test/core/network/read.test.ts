import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { geocodeKey } from '../../../core/network/network.ts';
import { CELLS, CONFIG, messages, pool, read } from './files.ts';

const TEXT = JSON.stringify(CONFIG, null, 2);
const [WEST] = CONFIG.pools;
const square = (west, size) => [
  [west, 46],
  [west + size, 46],
  [west + size, 46 + size],
  [west, 46 + size],
  [west, 46],
];
const feature = (value, type, coordinates) => ({
  type: 'Feature',
  properties: { valueName: 'SAME', value },
  geometry: { type, coordinates },
});
const collection = (...features) => ({ type: 'FeatureCollection', features });
const AREAS = collection(feature('007', 'Polygon', [square(14, 1)]));

describe('network.json', () => {
  it('is read in UTF-16 as in UTF-8, with the defaults filled in', () => {
    const network = read({ config: Buffer.from(`\uFEFF${TEXT.replaceAll('\n', '\r\n')}`, 'utf16le') });
    expect(network).toEqual(read());
    expect(network).toMatchObject({ value: { config: { settings: { period: 60 } } }, warnings: [] });
  });

  it.each([
    ['line 2: it is not JSON at "sl', TEXT.replace('"sl"', 'sl')],
    ['line 3: it is not JSON at', TEXT.replace('"sl",', '"sl"')],
    ['the JSON stops short', TEXT.slice(0, -1)],
    ['line 2: it is not UTF-8', Buffer.from(TEXT.replace('"sl"', '"é"'), 'latin1')],
    ['line 3: the key "localLanguage" is given twice', TEXT.replace('{', '{\n"localLanguage": "de",')],
    ['the top level: this is not allowed; give an object', '[]'],
    ['settings: unknown key "peroid"', { ...CONFIG, settings: { peroid: 5 } }],
    ['settings.period: 0 is not allowed; give at least 1', { ...CONFIG, settings: { period: 0 } }],
    [
      'settings.otherAlerts: "yes" is not allowed; give "refuse" or "level-4"',
      { ...CONFIG, settings: { otherAlerts: 'yes' } },
    ],
    ['senders is missing; give a list', { ...CONFIG, senders: undefined }],
    ['pools[0].mmes[0].addresses[0]: "mme" is not allowed; give an IPv4', TEXT.replace('127.0.0.11', 'mme')],
    ['pools[1].name: "west" is also at pools[0].name', { ...CONFIG, pools: [WEST, pool('west', '001-01-7')] }],
    [
      'pools[1].mmes[0].name: "west-1" is also at',
      { ...CONFIG, pools: [WEST, { ...pool('east', '001-01-7'), mmes: WEST.mmes }] },
    ],
    ['senders[1].sender: "a" is also at', { ...CONFIG, senders: [{ sender: 'a' }, { sender: 'a' }] }],
    ['senders[0].sender: "a " would match no alert', { ...CONFIG, senders: [{ sender: 'a ' }] }],
    ['pools[1].trackingAreas[0]: "001-01-100" is also at', { ...CONFIG, pools: [WEST, pool('east', '001-01-0100')] }],
    ['pools[0].trackingAreas[0]: "001-1-100" is not a tracking area', TEXT.replace('001-01', '001-1')],
    ['pools[0].gnbIdBits: a pool of LTE cells has no gNBs', { ...CONFIG, pools: [{ ...WEST, gnbIdBits: 24 }] }],
  ])('is refused with: %s', (words, config) => {
    expect(messages(read({ config }).problems)).toContain(
      `network.json: ${words}`.replace(': the JSON', `: line ${TEXT.split('\n').length}: the JSON`),
    );
  });

  it('warns of a pool with no cells, and of having no senders', () => {
    const config = { ...CONFIG, pools: [WEST, pool('east', '001-01-7')], senders: [] };
    expect(read({ config })).toMatchObject({ ok: true, warnings: [{ code: 'no-senders' }, { code: 'empty-pool' }] });
  });

  it('may give a sender only a jurisdiction that areas.geojson has', () => {
    const limitedTo = (value) => ({
      ...CONFIG,
      senders: [{ sender: 'a', jurisdiction: [{ valueName: 'same', value }] }],
    });
    expect(read({ config: limitedTo('007'), areas: AREAS }).ok).toBe(true);
    expect(read({ config: limitedTo('7'), areas: AREAS }).problems).toMatchObject([{ code: 'unknown-geocode' }]);
    expect(messages(read({ config: limitedTo('007') }).problems)).toContain('senders[0].jurisdiction[0]');
  });
});

describe('areas.geojson', () => {
  it('joins the features of one code, and keeps their holes', () => {
    const areas = collection(
      feature('007', 'Polygon', [square(14, 1), square(14.2, 0.5)]),
      feature('7', 'Polygon', [square(10, 1)]),
      feature('007', 'MultiPolygon', [[square(16, 1)], [square(18, 1)]]),
    );
    const shapes = read({ areas }).value.areas.get(geocodeKey({ valueName: 'SAME', value: '007' }));
    expect(shapes.map(({ outer, holes }) => [outer[0].lon, holes.length])).toEqual([
      [14, 1],
      [16, 0],
      [18, 0],
    ]);
  });

  it('takes property names in another case', () => {
    expect(read({ areas: JSON.stringify(AREAS).replace('valueName', 'VALUENAME') }).value).toEqual(
      read({ areas: AREAS }).value,
    );
  });

  it.each([
    ['it has no list of features', { type: 'Polygon' }],
    ['crs: its coordinates are in "EPSG:3794"', { ...AREAS, crs: { properties: { name: 'EPSG:3794' } } }],
    ['feature 1: it has no property valueName', collection(null)],
    ['feature 1: "value" is the number 7.1', collection(feature(7.1, 'Polygon', [square(14, 1)]))],
    ['feature 1 ("7"): its geometry is "point"', collection(feature('7', 'Point', [14, 46]))],
    [
      'feature 1 ("7"): polygon 1: ring 1: point 2: longitude 181',
      collection(feature('7', 'Polygon', [square(179, 2)])),
    ],
    ['feature 1 ("7"): it has no polygons', collection(feature('7', 'MultiPolygon', []))],
  ])('is refused with: %s', (words, areas) => {
    expect(messages(read({ areas }).problems)).toContain(`areas.geojson: ${words}`);
  });
});

it('reports the faults of all three files at once', () => {
  const { problems } = read({ config: '{', cells: 'x', areas: '{}' });
  expect(problems.map(({ message }) => message.split(':')[0])).toEqual(['network.json', 'cells.csv', 'areas.geojson']);
});

it('answers for any damage to a file, in printable text, and never throws', () => {
  const cells = `${CELLS.replace('radius', 'radius,coverage').replace('1500', '1500,').replace('800', '800,"POLYGON((14 46,15 46,15 47))"')}`;
  const files = { config: TEXT, cells, areas: JSON.stringify(AREAS) };
  const junk = fc.constantFrom('', '"', ',', '\n', '[', ']', '{}', 'null', '-', '1e999', '\x1b', '\0', '(', '\\', '0');
  const damage = fc.tuple(fc.constantFrom(...Object.keys(files)), fc.nat(400), fc.nat(4), junk);
  fc.assert(
    fc.property(damage, ([name, at, length, text]) => {
      const from = at % files[name].length;
      const result = read({ ...files, [name]: files[name].slice(0, from) + text + files[name].slice(from + length) });
      expect(result.ok || result.problems.length > 0).toBe(true);
      for (const { message } of result.problems ?? []) expect(message).toMatch(/^\w+\.\w+: \P{Cc}+$/u);
    }),
    { seed: 112, numRuns: 600 },
  );
});
