import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { makeRoster } from '../../../core/cells/roster.ts';
import { splitIntoBatches } from '../../../core/delivery/batches.ts';
import { ALL_CELLS } from './factories.ts';
import { Scene, told } from './scene.ts';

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
      const batches = splitIntoBatches(roster, { maxCellsPerRequest: limit, enbKind: 'macro' }).map(
        ({ cells }) => cells,
      );
      expect(BigInt64Array.from(batches.flatMap((batch) => [...batch])).sort()).toEqual(roster.cells);
      expect(batches.filter(({ length }) => length === 0 || length > limit)).toEqual([]);
      const groups = [...Map.groupBy(rows, ({ enb }) => enb).values(), ...Map.groupBy(rows, ({ tai }) => tai).values()];
      const isParted = (group) => !batches.some((batch) => group.every(({ cell }) => batch.includes(cell)));
      expect(groups.filter((group) => group.length <= limit && isParted(group))).toEqual([]);
    }),
    { seed: 8, numRuns: 100 },
  );
});

const twoBatches = () => {
  const scene = new Scene(['a'], { maxCellsPerRequest: 4 });
  return [scene, scene.revise({ area: ALL_CELLS })];
};

it('stores the intent of all batches once, and sends them together', () => {
  const [scene, orders] = twoBatches();
  expect([told(orders), scene.delivery.runs[0].requests.length]).toEqual([
    ['write a 11,12,21,22', 'write a 31,32,41,42'],
    1,
  ]);
  expect([scene.accept(orders), scene.run.write]).toEqual([[], 'done']);
});

it('believes nothing of batches that were answered in different ways, and sends them one by one', () => {
  const [scene, orders] = twoBatches();
  const first = scene.answer(orders, 0, { outcome: 'mixed' });
  const second = scene.accept(first);
  expect([told(first), told(second)]).toEqual([['write a 11,12,21,22'], ['write a 31,32,41,42']]);
  scene.answer(second, 1);
  expect(scene.run).toMatchObject({ write: 'done', failed: 4 });
  // The refusal may have been the other batch's the first time.
  expect(told(scene.cancel())).toEqual(['stop a 11,12,21,22', 'stop a 31,32,41,42']);
});

it("does not take an answer that could be any batch's for an older request's", () => {
  const scene = new Scene(['a'], { maxCellsPerRequest: 4 });
  const lost = scene.revise({ area: [11, 12] });
  scene.timeOut(lost);
  const rivals = scene.revise({ area: ALL_CELLS });
  scene.answer(lost, 0, { rivals });
  expect([rivals[0].batches.length, scene.delivery.runs[0].accepted.length]).toEqual([2, 0]);
});
