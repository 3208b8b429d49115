import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { coverageOf } from '../../../core/cells/cell-table.ts';
import { selectCells } from '../../../core/cells/select.ts';
import {
  cutIntoTiles,
  decodeTile,
  encodeTile,
  MAX_COVERAGE_POINTS,
  MAX_TILE_BYTES,
  MAX_TILE_CELLS,
  tilesTouched,
} from '../../../core/cells/tiles.ts';
import { parseCircle } from '../../../core/geo/parse.ts';
import { idsOf, polygon, sceneAt, seeded, star, tableOf, turned } from '../network/scene.ts';

const MAST = { lat: 46, lon: 14, radius: 1000 };

describe('cutting into tiles', () => {
  it('puts every cell in exactly one tile, even when all share a mast', () => {
    const table = tableOf(Array.from({ length: 4500 }, () => MAST));
    const tiles = cutIntoTiles(table);
    expect(tiles.map(({ cells }) => cells.cells.length <= MAX_TILE_CELLS)).toEqual([true, true, true]);
    expect(tiles.flatMap(({ cells }) => idsOf(cells)).sort((a, b) => a - b)).toEqual(idsOf(table));
  });

  it('makes no tile of no cells', () => {
    expect(cutIntoTiles(tableOf([]))).toEqual([]);
  });

  it('cuts smaller where coverage polygons would overfill an item', () => {
    const random = seeded(1);
    const triangles = Array.from({ length: MAX_COVERAGE_POINTS / 4 }, () => polygon(star(random, MAST, 0.1, 0.2, 3)));
    const cells = Array.from({ length: 300 }, (_, i) => (i < 5 ? { ...MAST, coverage: triangles } : MAST));
    const sizes = cutIntoTiles(tableOf(cells)).map((tile) => encodeTile(tile.cells).length);
    expect(Math.max(...sizes)).toBeLessThanOrEqual(MAX_TILE_BYTES);
  });

  it.each([
    ['radius', (lon) => ({ ...MAST, lon, radius: 50_000 })],
    ['coverage', (lon) => ({ ...MAST, lon, coverage: [polygon(star(seeded(1), { lat: 46, lon }, 0.4, 0.5, 8))] })],
  ])("keeps a few cells with a wide %s from stretching all of a city's tiles", (_, wideAt) => {
    const city = Array.from({ length: 5 * MAX_TILE_CELLS }, (_, i) => ({ ...MAST, lon: 14 + i / 50_000, radius: 100 }));
    const wide = [14.02, 14.06, 14.1, 14.14, 14.18].map(wideAt);
    const bounds = cutIntoTiles(tableOf([...city, ...wide])).map((tile) => tile.bounds);
    expect(tilesTouched(bounds, [parseCircle('46,14.1 0').value])).toHaveLength(2);
  });

  it('bounds a tile by its coverage, on both sides of the 180th meridian', () => {
    const bounds = cutIntoTiles(tableOf([{ lat: 0, lon: 179.95, radius: 20_000 }])).map((tile) => tile.bounds);
    const touched = (text) => tilesTouched(bounds, [parseCircle(text).value]);
    expect([touched('0,-179.9 0'), touched('0,-179.8 0')]).toEqual([[0], []]);
  });

  it('bounds a tile by a coverage polygon that lies beyond the radius', () => {
    const coverage = [polygon(star(seeded(1), { lat: 47, lon: 15 }, 0.1, 0.2, 6))];
    const bounds = cutIntoTiles(tableOf([{ ...MAST, coverage }])).map((tile) => tile.bounds);
    expect(tilesTouched(bounds, [parseCircle('47,15 0').value])).toEqual([0]);
  });

  it('chooses the same cells through stored tiles as on the whole table', () => {
    let skipped = 0;
    const seeds = fc.integer({ min: 1, max: 2 ** 30 });
    for (const [lat, turn] of [
      [46, 15],
      [-70, 180],
    ]) {
      const table = tableOf(
        turned(
          sceneAt(lat, 7, 6000).cells.map((cell, i) => (i % 50 === 2 ? cell : { ...cell, coverage: undefined })),
          turn,
        ),
      );
      const tiles = cutIntoTiles(table);
      const bounds = JSON.parse(JSON.stringify(tiles.map((tile) => tile.bounds)));
      const stored = tiles.map((tile) => decodeTile(encodeTile(tile.cells)));
      const property = fc.property(seeds, fc.constantFrom(-1, 0, 1.3), (seed, north) => {
        const { shapes } = turned(sceneAt(lat + north, seed, 0), turn);
        const touched = tilesTouched(bounds, shapes).map((i) => stored[i]);
        skipped += tiles.length - touched.length;
        expect(idsOf(selectCells(touched, shapes)).join()).toBe(idsOf(selectCells([table], shapes)).join());
      });
      fc.assert(property, { seed: 112, numRuns: 15 });
    }
    expect(skipped).toBeGreaterThan(0);
  });
});

describe('a stored tile', () => {
  const { cells } = sceneAt(46, 3, 30);
  const table = tableOf(cells);

  it('comes back whole, wherever its bytes lie in a buffer', () => {
    const decoded = decodeTile(Buffer.concat([Buffer.alloc(3), encodeTile(table)]).subarray(3));
    expect(decoded).toEqual(table);
    expect(coverageOf(decoded, 5)).toEqual(cells[5].coverage);
  });

  it('opens with its version, and is little-endian', () => {
    const bytes = Buffer.from(encodeTile(table));
    expect([bytes[0], bytes.readUInt32LE(4), bytes.readBigInt64LE(12)]).toEqual([1, 30, table.cells[0]]);
  });

  it('is refused when cut short, or of another version', () => {
    const bytes = encodeTile(table);
    expect(() => decodeTile(bytes.subarray(0, -1))).toThrow('damaged');
    expect(() => decodeTile(bytes.subarray(0, 4))).toThrow('damaged');
    expect(() => decodeTile(bytes.with(0, 2))).toThrow('format 2');
  });
});
