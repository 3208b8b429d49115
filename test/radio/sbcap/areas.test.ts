import { expect, it } from 'vitest';
import { cellsReported } from '../../../radio/sbcap/areas.ts';
import { lte, tai } from './support.ts';

it('gathers the cells of all three forms into one set, and leaves the lists as they were', () => {
  const areas = {
    cells: lte(9, 2),
    tais: [
      { tai: tai(1), cells: lte(2, 5) },
      { tai: tai(2), cells: lte(1) },
    ],
    emergencyAreas: [{ id: 1, cells: lte(7, 9) }],
  };
  expect(cellsReported(areas)).toEqual(lte(1, 2, 5, 7, 9));
  expect(areas.cells).toEqual(lte(9, 2));
});

it('finds no cells in a list that is absent or has no form', () => {
  expect([cellsReported(undefined), cellsReported({})]).toEqual([lte(), lte()]);
});
