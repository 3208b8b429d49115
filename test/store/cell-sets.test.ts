import { expect, it } from 'vitest';
import { cellSet } from '../../core/cells/cell-set.ts';
import { blobs } from '../../store/blobs.ts';
import { cellSets } from '../../store/cell-sets.ts';
import { memoryTable } from '../support/memory.ts';

it('holds only the last few hundred small sets of cells in memory', async () => {
  const sets = cellSets(blobs(memoryTable()));
  const recordOf = (n) => ({
    set: cellSet([BigInt(n)]),
    roster: { cells: cellSet([BigInt(n)]), tais: Float64Array.of(1) },
  });
  const first = recordOf(0);
  const json = await sets.stringify(first);
  const isHeld = async () => Object.entries(await sets.parse(json)).map(([name, value]) => value === first[name]);
  expect(await isHeld()).toEqual([true, true]);
  for (let n = 1; n <= 600; n++) await sets.stringify(recordOf(n));
  expect(await isHeld()).toEqual([false, false]);
  expect(await sets.parse(json)).toEqual(first);
});

it('keeps no more bytes of a set that it has read than the set has', async () => {
  const roster = { cells: cellSet([1n]), tais: Float64Array.of(1) };
  const json = await cellSets(blobs(memoryTable())).stringify({ roster });
  const sets = cellSets(blobs(memoryTable()));
  const { inline, size } = await sets.putRoster((await sets.parse(json)).roster);
  expect(inline.buffer.byteLength).toBe(size);
});
