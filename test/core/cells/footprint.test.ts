import { booleanPointInPolygon } from '@turf/boolean-point-in-polygon';
import { describe, expect, it } from 'vitest';
import { makeCellTable } from '../../../core/cells/cell-table.ts';
import { footprintOf } from '../../../core/cells/footprint.ts';
import { multiPolygon } from '../../../core/cells/geojson.ts';

const rows = Array.from({ length: 900 }, (_, i) => ({
  cell: BigInt(i),
  tai: 1,
  lat: 46 + Math.floor(i / 30) / 100,
  lon: 14 + (i % 30) / 100,
  radius: 300,
}));
const table = makeCellTable(rows);

describe('a footprint', () => {
  it('has a shape for each cell while they fit', () => {
    expect(footprintOf([table], table.cells.slice(0, 5), 5)).toMatchObject({
      simplified: false,
      shapes: { length: 5 },
    });
  });

  it('keeps within its limit beyond that, and still takes in every cell', () => {
    const { shapes, simplified } = footprintOf([table], table.cells, 50);
    expect([simplified, shapes.length <= 50]).toEqual([true, true]);
    const geometry = multiPolygon(shapes);
    expect(rows.filter(({ lat, lon }) => !booleanPointInPolygon([lon, lat], geometry))).toEqual([]);
  });

  it('takes in the whole of every sector when there are too many to draw, and no cell that it was not given', () => {
    const many = makeCellTable(
      Array.from({ length: 12_000 }, (_, i) => ({
        ...rows[i % 900],
        cell: BigInt(i),
        azimuth: 90,
        beamwidth: 120,
        ...(i === 0 && { lat: 10 }),
      })),
    );
    const { bounds, simplified } = footprintOf([many], many.cells.slice(1), 50);
    const exact = footprintOf([many], many.cells.slice(1, 901), 5000).bounds;
    const margins = exact.map((side, i) => (i < 2 ? side - bounds[i] : bounds[i] - side));
    expect([simplified, margins.filter((degrees) => degrees < 0 || degrees > 0.005)]).toEqual([true, []]);
  });

  it("counts the points of a cell's holes against the room in a reply", () => {
    const ring = (size) =>
      [
        [0, 0],
        [0, size],
        [size, 0],
        [0, 0],
      ].map(([lat, lon]) => ({ lat: 46 + lat, lon: 14 + lon }));
    const coverage = Array(3).fill({ kind: 'polygon', outer: ring(1), holes: Array(100).fill(ring(0.1)) });
    const holed = makeCellTable([{ ...rows[0], coverage }]);
    expect(footprintOf([holed], holed.cells, 5)).toMatchObject({ simplified: true, shapes: [{ holes: [] }] });
  });

  it('runs anticlockwise in GeoJSON, longitude first', () => {
    const clockwise = [
      [0, 0],
      [1, 0],
      [1, 2],
      [0, 0],
    ].map(([lat, lon]) => ({ lat, lon }));
    expect(multiPolygon([{ kind: 'polygon', outer: clockwise, holes: [] }]).coordinates).toEqual([
      [
        [
          [0, 0],
          [2, 1],
          [0, 1],
          [0, 0],
        ],
      ],
    ]);
  });
});
