import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { cellSet } from '../../../core/cells/cell-set.ts';
import { packPart, unpackPart } from '../../../core/cells/pack-part.ts';
import { makeRoster } from '../../../core/cells/roster.ts';

const rosterOf = (tais) =>
  makeRoster(
    BigInt64Array.from(tais, (_, i) => BigInt(10 * i)),
    tais,
  );

describe('a set packed as a part of a roster', () => {
  it('comes back as it was', () => {
    const cell = fc.record({ tai: fc.integer({ min: 1, max: 5 }), isMember: fc.boolean() });
    fc.assert(
      fc.property(fc.array(cell, { maxLength: 300, size: 'max' }), (cells) => {
        const roster = rosterOf(cells.map(({ tai }) => tai));
        const set = roster.cells.filter((_, i) => cells[i].isMember);
        expect(unpackPart(packPart(set, roster), roster)).toEqual(set);
      }),
      { seed: 8, numRuns: 100 },
    );
  });

  it('has the octets that are stored', () => {
    // Tracking area 9 is the roster's first, and 7 its second. The set is all of 7 but cell 30, and cell 40 of 9.
    const roster = rosterOf([9, 7, 7, 7, 9, 9, 8]);
    expect([...packPart(cellSet([10n, 20n, 40n]), roster)]).toEqual([3, 1, 1, 2, 3, 1]);
  });

  it('takes an octet for a tracking area, however many cells that has', () => {
    const roster = rosterOf(Array.from({ length: 50_000 }, (_, i) => i % 100));
    const half = roster.cells.filter((_, i) => i % 100 < 50);
    expect(packPart(half, roster)).toHaveLength(3 + 1 + 50 + 1);
  });

  it('is refused for a cell outside the roster, and when read against another', () => {
    const roster = rosterOf([1, 1, 2, 2]);
    expect(packPart(cellSet([10n, 15n]), roster)).toBeUndefined();
    expect(() => unpackPart(packPart(cellSet([0n, 10n]), roster), rosterOf([1, 1, 1, 2]))).toThrow('does not fit');
  });
});
