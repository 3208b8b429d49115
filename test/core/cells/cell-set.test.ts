import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { cellSet, cellsOfEnb, intersect, subtract, union } from '../../../core/cells/cell-set.ts';
import { formatCell, formatTai, makeCell, parseCell, parseEnb, parsePlmn, parseTai } from '../../../core/cells/ids.ts';
import { packCells, packRoster, unpackCells, unpackRoster } from '../../../core/cells/pack.ts';
import { joinRosters, makeRoster, restrict } from '../../../core/cells/roster.ts';

const seeded = { seed: 23_041, numRuns: 300 };
const plmn = fc.constantFrom('293-41', '001-01', '999-999').map(parsePlmn);
const cell = fc.oneof(
  { weight: 5, arbitrary: fc.tuple(plmn, fc.nat(12)).map(([network, id]) => makeCell(network, id)) },
  {
    weight: 1,
    arbitrary: fc
      .tuple(plmn, fc.integer({ min: 0, max: 2 ** 36 - 1 }))
      .map(([network, id]) => makeCell(network, id, 'nr')),
  },
);
const cells = fc.array(cell, { maxLength: 40 });
const placed = fc
  .array(fc.tuple(cell, fc.constantFrom(...['293-41-1', '293-41-2', '999-999-65535'].map((tai) => parseTai(tai)))))
  .map((pairs) => new Map(pairs));
const rosterOf = (map) => makeRoster(BigInt64Array.from(map.keys()), [...map.values()]);
const sorted = (set) => [...set].sort((a, b) => (a < b ? -1 : 1));

describe('identities', () => {
  it.each(['293-41-256001', '001-01-0', '001-001-1', '310-410-268435455'])(
    'writes the cell %s as it was read',
    (text) => {
      expect(formatCell(parseCell(text))).toBe(text);
    },
  );

  it.each(['293-41-268435456', '293-4-1', '29-41-1', '293-41-', '293-41--1', ' 293-41-1'])(
    'reads no cell from "%s"',
    (text) => {
      expect(parseCell(text)).toBeUndefined();
    },
  );

  it('keeps an NR identity apart from the LTE one with its number', () => {
    expect(parseCell('293-41-5', 'nr')).not.toBe(parseCell('293-41-5'));
    expect(formatTai(parseTai('293-41-70000', 'nr'))).toBe('293-41-70000');
    expect(parseTai('293-41-70000')).toBeUndefined();
  });

  it("finds an eNB's cells by the leading bits of its kind", () => {
    const set = cellSet([255, 256, 383, 384, 511, 512].map((id) => parseCell(`293-41-${id}`)));
    const idsOf = (enb) => Array.from(cellsOfEnb(set, enb), (found) => Number(formatCell(found).slice(7)));
    expect(idsOf(parseEnb('293-41-1'))).toEqual([256, 383, 384, 511]);
    expect(idsOf(parseEnb('293-41-2', 'longMacro'))).toEqual([256, 383]);
    expect(idsOf(parseEnb('293-41-384', 'home'))).toEqual([384]);
  });
});

describe('sets of cells', () => {
  it('give the right result for each operation and order when they are large, and the same one again', () => {
    const multiples = (step, from, count) => Array.from({ length: count }, (_, i) => BigInt(from + step * i));
    const lists = [multiples(2, 0, 3000), multiples(3, 900, 2500), multiples(6, 0, 1000), multiples(1, 20_000, 99)];
    const sets = lists.map(cellSet);
    for (const [i, j] of lists.flatMap((_, i) => lists.map((_, j) => [i, j]))) {
      for (const [ours, theirs] of [
        [intersect, 'intersection'],
        [subtract, 'difference'],
        [union, 'union'],
      ]) {
        const result = ours(sets[i], sets[j]);
        expect(result.join()).toBe(cellSet(new Set(lists[i])[theirs](new Set(lists[j]))).join());
        expect(ours(sets[i], sets[j])).toBe(result);
      }
    }
  });

  it("agree with the language's own Set", async () => {
    const property = fc.asyncProperty(cells, cells, (a, b) => {
      expect([...union(cellSet(a), cellSet(b))]).toEqual(sorted(new Set(a).union(new Set(b))));
      expect([...intersect(cellSet(a), cellSet(b))]).toEqual(sorted(new Set(a).intersection(new Set(b))));
      expect([...subtract(cellSet(a), cellSet(b))]).toEqual(sorted(new Set(a).difference(new Set(b))));
    });
    await fc.assert(property, seeded);
  });

  it("keep each cell's tracking area, and the newer one where two differ", async () => {
    const property = fc.asyncProperty(placed, placed, cells, (older, newer, kept) => {
      expect(joinRosters(rosterOf(older), rosterOf(newer))).toEqual(rosterOf(new Map([...older, ...newer])));
      expect(restrict(rosterOf(older), cellSet(kept))).toEqual(
        rosterOf(new Map([...older].filter(([id]) => kept.includes(id)))),
      );
    });
    await fc.assert(property, seeded);
  });

  it('come back whole from their stored bytes', async () => {
    const property = fc.asyncProperty(placed, (map) => {
      const roster = rosterOf(map);
      expect(unpackRoster(packRoster(roster))).toEqual(roster);
      expect(unpackCells(packCells(roster.cells))).toEqual(roster.cells);
    });
    await fc.assert(property, seeded);
  });

  it('are stored in the layout that pack.ts describes', () => {
    const roster = makeRoster(BigInt64Array.of(parseCell('293-41-257'), parseCell('293-41-258')), [1, 1]);
    const upperWord = '80c5f99201';
    expect(Buffer.from(packRoster(roster)).toString('hex')).toBe(`02${upperWord}02${'8102'}${'01'}0101${'0002'}`);
    expect(() => unpackRoster(packRoster(roster).subarray(0, -1))).toThrow('cut short');
  });
});
