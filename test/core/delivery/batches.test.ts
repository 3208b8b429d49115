import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { makeRoster } from '../../../core/cells/roster.ts';
import { splitIntoBatches } from '../../../core/delivery/batches.ts';

it('puts each cell in one batch, within the limit, and parts no eNB nor a tracking area that fits', () => {
  const enbs = fc.array(fc.record({ cells: fc.integer({ min: 1, max: 6 }), tai: fc.nat(7) }), {
    minLength: 1,
    size: 'medium',
  });
  fc.assert(
    fc.property(enbs, fc.integer({ min: 6, max: 60 }), (given, limit) => {
      const rows = given.flatMap(({ cells, tai }, enb) =>
        Array.from({ length: cells }, (_, i) => ({ cell: BigInt(256 * enb + i), enb, tai })),
      );
      const roster = makeRoster(
        BigInt64Array.from(rows, ({ cell }) => cell),
        rows.map(({ tai }) => tai),
      );
      const batches = splitIntoBatches(roster, { maxCellsPerRequest: limit, enbKind: 'macro' });
      expect(BigInt64Array.from(batches.flatMap((batch) => [...batch])).sort()).toEqual(roster.cells);
      expect(batches.filter(({ length }) => length === 0 || length > limit)).toEqual([]);
      const groups = [...Map.groupBy(rows, ({ enb }) => enb).values(), ...Map.groupBy(rows, ({ tai }) => tai).values()];
      const isParted = (group) => !batches.some((batch) => group.every(({ cell }) => batch.includes(cell)));
      expect(groups.filter((group) => group.length <= limit && isParted(group))).toEqual([]);
    }),
    { seed: 8, numRuns: 100 },
  );
});
