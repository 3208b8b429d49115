import { booleanIntersects } from '@turf/boolean-intersects';
import { circle } from '@turf/circle';
import { destination } from '@turf/destination';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { pickCells } from '../../../core/cells/cell-table.ts';
import { formatTai } from '../../../core/cells/ids.ts';
import { selectCells } from '../../../core/cells/select.ts';
import { parseCircle, parsePolygon } from '../../../core/geo/parse.ts';
import { parseWkt } from '../../../core/geo/positions.ts';
import { idsOf, sceneAt, tableOf, turned } from '../network/scene.ts';

const chosen = (cells, ...shapes) => idsOf(selectCells([tableOf(cells)], shapes));
const ring = (text) => parsePolygon(text).value;
const disc = (text) => parseCircle(text).value;
const SQUARE = ring('46,14 46,15 47,15 47,14 46,14');

// A tenth of a degree of latitude is 11,119.5 m.
describe('choosing cells', () => {
  it('takes a cell whose mast is outside but whose coverage reaches in, to the metre', () => {
    const south = { lat: 45.9, lon: 14.5 };
    expect(
      chosen(
        [11_119, 11_120].map((radius) => ({ ...south, radius })),
        SQUARE,
      ),
    ).toEqual([1]);
  });

  it('takes a sector only if it points at the area', () => {
    const sectors = [0, 120, 240].map((azimuth) => ({ lat: 45.9, lon: 14.5, radius: 15_000, azimuth, beamwidth: 120 }));
    expect(chosen(sectors, SQUARE)).toEqual([0]);
    expect(chosen(sectors, disc('45.87,14.45 0'))).toEqual([2]);
    expect(chosen(sectors, disc('45.9,14.5 0'))).toEqual([0, 1, 2]);
  });

  it('takes a cell that holds the whole area', () => {
    const wide = { lat: 46.3, lon: 14.5, radius: 30_000 };
    const coverage = parseWkt('POLYGON((14 46,15 46,15 47,14 47,14 46))').value;
    const cells = [wide, { ...wide, azimuth: 0, beamwidth: 90 }, { ...wide, coverage }];
    expect(chosen(cells, ring('46.5,14.5 46.5,14.5001 46.5001,14.5 46.5,14.5'))).toEqual([0, 1, 2]);
  });

  it('goes by a coverage polygon, and not by the mast or the radius', () => {
    const inside = parseWkt('POLYGON((14.1 46.1,14.2 46.1,14.2 46.2,14.1 46.1))').value;
    const outside = parseWkt('POLYGON((13.1 46.1,13.2 46.1,13.2 46.2,13.1 46.1))').value;
    const cells = [
      { lat: 46.5, lon: 14.5, radius: 9000, coverage: outside },
      { lat: 46.5, lon: 13.5, radius: 1, coverage: inside },
    ];
    expect(chosen(cells, SQUARE)).toEqual([1]);
  });

  it('leaves out a cell that lies wholly in a hole, also over the 180th meridian', () => {
    const [atoll] = parseWkt(
      'POLYGON((179 0,-179 0,-179 2,179 2,179 0),(-179.5 0.5,179.5 0.5,179.5 1.5,-179.5 1.5))',
    ).value;
    expect(
      chosen(
        [50_000, 60_000].map((radius) => ({ lat: 1, lon: 179.99, radius })),
        atoll,
      ),
    ).toEqual([1]);
  });

  it('takes a mast on an edge or a corner', () => {
    const masts = [
      { lat: 47, lon: 14.37 },
      { lat: 46.61, lon: 15 },
      { lat: 47, lon: 15 },
    ];
    expect(
      chosen(
        masts.map((mast) => ({ ...mast, radius: 0 })),
        SQUARE,
      ),
    ).toEqual([0, 1, 2]);
  });

  it('reaches across a pole', () => {
    const cells = [20_000, 25_000].map((radius) => ({ lat: 89.9, lon: 10, radius }));
    expect(chosen(cells, disc('89.9,-170 0'))).toEqual([1]);
    expect(chosen(cells, ring('89.9,-171 89.9,-169 89.2,-170 89.9,-171'))).toEqual([1]);
  });

  it('measures a large circle along the Earth', () => {
    // A quarter of the way round is 10,007.6 km.
    const cells = [
      { lat: 0, lon: 90 },
      { lat: 90, lon: 0 },
      { lat: 0, lon: 180 },
    ].map((mast) => ({ ...mast, radius: 1000 }));
    expect(chosen(cells, disc('0,0 10006'))).toEqual([]);
    expect(chosen(cells, disc('0,0 10007'))).toEqual([0, 1]);
    expect(chosen(cells, disc('0,0 20016'))).toEqual([0, 1, 2]);
  });

  it('lists a cell once, with its tracking area, however many shapes meet it', () => {
    const table = tableOf([0, 46.5, 46.6].map((lat) => ({ lat, lon: 14.5, radius: 100 })));
    const roster = selectCells([table], [SQUARE, SQUARE, disc('46.5,14.5 1')]);
    expect([...roster.tais].map(formatTai)).toEqual(['293-41-101', '293-41-102']);
  });

  it('chooses nothing for no shapes', () => {
    expect(chosen([{ lat: 46.5, lon: 14.5, radius: 100 }])).toEqual([]);
  });
});

// Turf has no curves, so it draws each a little too small and a little too large, and ours must lie between.
const geometry = (...rings) => ({ type: 'Polygon', coordinates: rings });

function drawShape(shape, scale) {
  if (shape.kind === 'polygon') {
    return geometry(...[shape.outer, ...shape.holes].map((points) => points.map(({ lat, lon }) => [lon, lat])));
  }
  return circle([shape.centre.lon, shape.centre.lat], (shape.radiusMetres * scale) / 1000, { steps: 48 }).geometry;
}

function drawCell({ lat, lon, radius, azimuth, beamwidth, coverage }, scale) {
  if (coverage) return coverage.map((shape) => drawShape(shape, scale));
  if (!beamwidth) return [drawShape({ kind: 'circle', centre: { lat, lon }, radiusMetres: radius }, scale)];
  const width = beamwidth + Math.sign(scale - 1) * 3;
  const arc = Array.from({ length: 41 }, (_, i) => azimuth + width * (i / 40 - 0.5)).map(
    (bearing) => destination([lon, lat], (radius * scale) / 1000, bearing).geometry.coordinates,
  );
  return [geometry([[lon, lat], ...arc, [lon, lat]])];
}

function reference({ cells, shapes }, scale) {
  const areas = shapes.map((shape) => drawShape(shape, scale));
  const meets = (cell) => drawCell(cell, scale).some((part) => areas.some((area) => booleanIntersects(part, area)));
  return cells.flatMap((cell, i) => (meets(cell) ? [i] : []));
}

it('agrees with Turf on circles, sectors, polygons and holes, at any latitude and over the 180th meridian', () => {
  const tally = { chosen: 0, left: 0, undecided: 0 };
  const latitudes = fc.constantFrom(0, 46, -34, 69, 80, -78);
  const turns = fc.constantFrom(15, 180, 179.5, -179.7);
  fc.assert(
    fc.property(latitudes, turns, fc.integer({ min: 1, max: 2 ** 30 }), (lat, turn, seed) => {
      const scene = sceneAt(lat, seed, 60);
      const { cells, shapes } = turned(scene, turn);
      const ours = chosen(cells, ...shapes);
      const [certain, possible] = [reference(scene, 0.995), reference(scene, 1.005)];
      expect(ours).toEqual(expect.arrayContaining(certain));
      expect(possible).toEqual(expect.arrayContaining(ours));
      tally.chosen += certain.length;
      tally.left += cells.length - possible.length;
      tally.undecided += possible.length - certain.length;
    }),
    { seed: 112, numRuns: 60 },
  );
  expect(Math.min(tally.chosen, tally.left)).toBeGreaterThan(30 * tally.undecided + 500);
});

it('takes and leaves whole groups of cells exactly as it would each cell alone', () => {
  const latitudes = fc.constantFrom(0, 46, 80, -78);
  const turns = fc.constantFrom(15, 180, -179.7);
  let taken = 0;
  fc.assert(
    fc.property(latitudes, turns, fc.integer({ min: 1, max: 2 ** 30 }), (lat, turn, seed) => {
      const scene = turned(sceneAt(lat, seed, 900), turn);
      const table = tableOf(
        scene.cells.map((cell) => ({
          ...cell,
          radius: cell.radius / 8,
          coverage: cell.coverage?.slice(seed % 3 === 0 ? 0 : 1),
        })),
      );
      const alone = scene.cells.map((_, i) => pickCells(table, Uint32Array.of(i)));
      const together = selectCells([table], scene.shapes);
      expect(together).toEqual(selectCells(alone, scene.shapes));
      taken += together.cells.length;
    }),
    { seed: 8, numRuns: 24 },
  );
  expect(taken).toBeGreaterThan(1500);
});
