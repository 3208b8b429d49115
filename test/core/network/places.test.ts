import { describe, expect, it } from 'vitest';
import { outlineOf, sharedSquareMetres } from '../../../core/geo/overlap.ts';
import { parseCircle, parsePolygon } from '../../../core/geo/parse.ts';
import { placeNames, placesOfCells, placesOfShapes } from '../../../core/network/places.ts';
import { readNetwork } from '../../../core/network/read.ts';
import { viewOf } from '../../../core/network/view.ts';
import { areaOf, checkedValue, codesOf, networkFiles } from '../../support/world.ts';

const strip = (properties, west, east) => ({
  type: 'Feature',
  properties,
  geometry: {
    type: 'Polygon',
    coordinates: [
      [
        [west, 45.5],
        [east, 45.5],
        [east, 46.5],
        [west, 46.5],
        [west, 45.5],
      ],
    ],
  },
});
const NAMING = { valueName: 'Obcina', codeProperty: 'OB_ID', nameProperty: 'OB_IME' };
const FEATURES = [
  strip({ OB_ID: 3, OB_IME: ' Bled\n' }, 14, 14.2),
  strip({ OB_ID: 52, OB_IME: 'Kranj' }, 14.2, 14.55),
  strip({ valueName: 'REGION', OB_ID: '01' }, 14.55, 15),
];
const read = (areas) =>
  readNetwork({ ...networkFiles({ areas }), areas: Buffer.from(JSON.stringify({ features: FEATURES })) });
const network = viewOf(checkedValue(read(NAMING)));
const polygon = (text) => checkedValue(parsePolygon(text));

describe('an areas.geojson with its own property names', () => {
  it('is read as network.json says, with numbers for codes', async () => {
    expect(await network.places()).toMatchObject([
      { valueName: 'OBCINA', value: '3', name: 'Bled', isNumber: true, bounds: [14, 45.5, 14.2, 46.5] },
      { value: '52', name: 'Kranj' },
      { valueName: 'REGION', value: '01', name: '01' },
    ]);
    expect(codesOf(read(NAMING).warnings)).toEqual(['numeric-geocode']);
  });

  it('is otherwise refused with the names that it has, and the key to set', () => {
    expect(read(undefined).problems[1].message).toMatch(/no property value \(it has "OB_ID", "OB_IME"\).*codeProperty/);
    expect(codesOf(read({ ...NAMING, nameProperty: 'IME' }).warnings)).toContain('no-names');
  });
});

describe('named areas', () => {
  it('are found for cells, most cells first, and a cell on a border counts on both sides', async () => {
    const roster = await network.cellsIn([polygon(areaOf(2, 4).polygons[0])]);
    const places = await placesOfCells(roster, network);
    expect(places.map(({ name, cells }) => `${name} ${cells.length}`)).toEqual(['Kranj 9', 'Bled 3']);
  });

  it('are found for shapes, but for those that only adjoin', async () => {
    const names = async (...shapes) => placeNames(await placesOfShapes(shapes, network));
    expect(await names(...(await network.shapesOf({ valueName: 'obcina', value: '52' })))).toBe('Kranj');
    expect(await names(polygon('46,14.1 46.4,14.99 46.401,14.99 46.001,14.1'))).toBe('01, Kranj, Bled');
    expect(await names(checkedValue(parseCircle('46,14.1 0')))).toBe('Bled');
    expect(await names(checkedValue(parseCircle('46,14.21 3')))).toBe('Kranj, Bled');
  });
});

it('measures shared ground, also over the 180th meridian', () => {
  const [across, east] = ['0,179 0,-179 1,-179 1,179', '0,-180 0,-170 2,-170 2,-180'].map(polygon).map(outlineOf);
  // A square degree at the equator is 111.2 km each way.
  expect(sharedSquareMetres(across, east) / 111_195 ** 2).toBeCloseTo(1, 3);
});
