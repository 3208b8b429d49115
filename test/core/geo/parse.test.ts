import { describe, expect, it } from 'vitest';
import { parseCircle, parsePolygon, swapped } from '../../../core/geo/parse.ts';
import { parseWkt } from '../../../core/geo/positions.ts';
import { regionOf } from '../../../core/geo/region.ts';

const TRIANGLE = [
  { lat: 46, lon: 14 },
  { lat: 46, lon: 15.5 },
  { lat: 47, lon: 15 },
  { lat: 46, lon: 14 },
];
const codes = (list) => list.map(({ code }) => code);
const broken = (words) => [{ code: 'broken-shape', message: expect.stringContaining(words) }];

describe('a CAP polygon', () => {
  it.each([
    ['as the standard writes it', '46,14 46,15.5 47,15 46,14', []],
    ['over several lines', '\n\t46,14\r\n  46,15.5\u00a047,15 46,14 ', []],
    ['with signs and exponents', '+46.0,14. 4.6E1,15.5 47,15 46,14', []],
    ['left open', '46,14 46,15.5 47,15', ['open-ring']],
    ['with commas between its points', '46.0,14.0, 46.0,15.5, 47.0,15.0, 46.0,14.0,', ['stray-space']],
    ['with a doubled point', '46,14 46,15.5 46,15.5 47,15 46,14', ['doubled-point']],
    ['with spaces beside its commas', '46, 14 46 ,15.5 47,15 46,14', ['stray-space']],
  ])('is read %s', (_, text, warnings) => {
    const read = parsePolygon(text);
    expect(read.value).toEqual({ kind: 'polygon', outer: TRIANGLE, holes: [] });
    expect(codes(read.warnings)).toEqual(warnings);
  });

  it.each([
    ['  ', 'it is empty'],
    ['46,14 46,x 47,15 46,14', 'point 2, "46,x"'],
    ['46,14 46, 47,15 46,14', 'point 2'],
    ['46,14 0x2e,15 47,15 46,14', 'point 2'],
    ['46,1,14,2 46,1,15,2 47,1,15,2', 'decimal points'],
    ['46,1, 14,2 46,1, 15,2 47,1, 15,2', 'decimal points'],
    ['46,14,5 46,15,5 47,15,5 46,14,5', 'point 1'],
    ['-120.1,38 -119,38 -119,39 -120.1,38', 'look swapped'],
    ['46,14 46,181 47,15 46,14', 'longitude 181'],
    ['46,14 1e999,15 47,15 46,14', 'latitude Infinity'],
    ['46,14 47,15 46,14', 'fewer than three'],
    ['46.1,14.1 46.2,14.2 46.3,14.3 46.1,14.1', 'one line'],
    ['46,14 46,15 47,15 46,14 46,15 47,15 46,14', 'drawn twice'],
    ['80,0 80,120 81,-120 80,0', 'round the Earth'],
  ])('%j is refused: %s', (text, words) => {
    expect(parsePolygon(text).problems).toEqual(broken(words));
  });

  it('keeps a minus sign that a line break has cut from its longitude', () => {
    expect(parsePolygon('38,-77 38,-\n76 39,-76 38,-77').value.outer[1]).toEqual({ lat: 38, lon: -76 });
  });

  it('keeps only the two lobes of a bow tie, and says where it crosses', () => {
    const { value, warnings } = parsePolygon('0,0 2,2 0,2 2,0 0,0');
    expect(warnings).toEqual([{ code: 'ring-crosses-itself', message: expect.stringContaining('0,0 and 0,2') }]);
    expect(regionOf(value).contains({ lat: 1, lon: 0.2 })).toBe(true);
    expect(regionOf(value).contains({ lat: 0.2, lon: 1 })).toBe(false);
  });

  it('leaves out what its outline encloses twice', () => {
    const star = regionOf(parsePolygon('10,0 -8,6 3,-9.5 3,9.5 -8,-6 10,0').value);
    expect([star.contains({ lat: 7, lon: 0 }), star.contains({ lat: 0, lon: 0 })]).toEqual([true, false]);
  });

  it.each([
    [
      'takes the short way over the 180th meridian',
      '0,170 0,-170 9,-170 9,170 0,170',
      [175, 180, -180, -175],
      [0, 169],
    ],
    ['may name that meridian twice', '0,170 0,180 0,-180 0,-170 9,-170 9,-180 9,180 9,170 0,170', [175, -175], [0]],
    ['may be the whole map', '-90,-180 -90,180 90,180 90,-180 -90,-180', [0, 179, -179], []],
    ['may be a band round the Earth', '0,-180 0,0 0,180 9,180 9,-180 0,-180', [-90, 90], []],
  ])('%s', (_, text, inside, outside) => {
    const region = regionOf(parsePolygon(text).value);
    expect([...inside, ...outside].filter((lon) => region.contains({ lat: 5, lon }))).toEqual(inside);
  });
});

describe('a CAP circle', () => {
  it.each([
    [' 46.05,14.51  2.5\n', 2500],
    ['46.05, 14.51 0', 0],
  ])('%j has a radius of %d metres', (text, radiusMetres) => {
    expect(parseCircle(text).value).toEqual({ kind: 'circle', centre: { lat: 46.05, lon: 14.51 }, radiusMetres });
  });

  it.each([
    ['46,14', 'is not a circle'],
    ['46,14,5', 'is not a circle'],
    ['46,14 5 km', 'is not a circle'],
    ['46,14 2,5', 'the radius, "2,5"'],
    ['46,14 -1', 'the radius'],
    ['46,14 25000', 'give kilometres'],
    ['121,14 5', 'look swapped'],
  ])('%j is refused: %s', (text, words) => {
    expect(parseCircle(text).problems).toEqual(broken(words));
  });
});

describe('swapping latitude and longitude', () => {
  it('gives the shape that the sender may have meant', () => {
    expect(swapped(parsePolygon('14,46 15.5,46 15,47 14,46').value).outer).toEqual(TRIANGLE);
    expect(swapped(parseCircle('14,46 2').value)).toEqual(parseCircle('46,14 2').value);
  });

  it('gives nothing when a longitude could not be a latitude', () => {
    expect(swapped(parsePolygon('38,-91 38,-89 39,-89 38,-91').value)).toBeUndefined();
  });
});

describe('WKT', () => {
  it.each([
    'POLYGON((14 46,15.5 46,15 47,14 46))',
    'polygon z ( ( 14 46 0, 15.5 46 0,\n15 47 0, 14 46 0 ) )',
    'SRID=4326;MULTIPOLYGON (((14 46, 15.5 46, 15 47, 14 46)))',
  ])('%j is read with the longitude first', (text) => {
    expect(parseWkt(text).value).toEqual([{ kind: 'polygon', outer: TRIANGLE, holes: [] }]);
  });

  it.each([
    ['POINT(14 46)', 'is not WKT'],
    ['POLYGON((14 46,15 46,15 47,14 46)', 'is not WKT'],
    ['SRID=3857;POLYGON((14 46,15 46,15 47,14 46))', 'is not WKT'],
    ['POLYGON((14,1 46,1, 15,1 46,1, 15,1 47,1))', 'point 1 is not two numbers'],
    ['POLYGON((14 46 15 46, 15 47, 14 47, 14 46))', 'point 1 is not two numbers'],
    ['POLYGON((14 46,15 46,15 47,14 46),(20 46,21 46,21 47,20 46))', 'lies outside ring 1'],
  ])('%j is refused: %s', (text, words) => {
    expect(parseWkt(text).problems).toEqual(broken(words));
  });
});
