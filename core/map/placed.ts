// Where the cells of a map stand: each is looked up in the tiles once.
import { type CellSet, lowerBound } from '../cells/cell-set.ts';
import type { CellTable } from '../cells/cell-table.ts';
import { CELL_STATES, type CellState } from './look.ts';

export type CellsByState = Partial<Readonly<Record<CellState, CellSet>>>;

export interface Placed {
  /** How many of the cells the tiles hold. */
  readonly count: number;
  /** Those cells. One that is in two states or two tiles comes once, in its worse state. */
  each(visit: (tile: CellTable, index: number, state: CellState) => void): void;
  /** The rest of the tiles' cells. */
  eachOther(visit: (tile: CellTable, index: number) => void): void;
}

const OTHER = CELL_STATES.length;
const REPEAT = OTHER + 1;

export function place(tiles: readonly CellTable[], cells: CellsByState): Placed {
  const sets = CELL_STATES.flatMap((state, code) => {
    const set = cells[state];
    return set?.length ? [{ code, set, seen: new Uint8Array(set.length) }] : [];
  });
  let count = 0;
  const codes = tiles.map((tile) => {
    const found = new Uint8Array(tile.cells.length).fill(OTHER);
    for (const { code, set, seen } of sets) {
      for (let i = 0, at = 0; i < found.length && at < set.length; i++) {
        const cell = tile.cells[i] as bigint;
        // The sectors of a mast follow one another, which saves most of the searches.
        if ((set[at] as bigint) < cell) at = lowerBound(set, cell);
        if (set[at] !== cell) continue;
        if (found[i] === OTHER) {
          found[i] = seen[at] ? REPEAT : code;
          if (!seen[at]) count++;
        }
        seen[at++] = 1;
      }
    }
    return found;
  });

  const scan = (visit: (tile: CellTable, index: number, code: number) => void): void => {
    for (const [t, tile] of tiles.entries()) {
      const found = codes[t] as Uint8Array;
      for (let i = 0; i < found.length; i++) visit(tile, i, found[i] as number);
    }
  };
  return {
    count,
    each: (visit) => scan((tile, i, code) => code < OTHER && visit(tile, i, CELL_STATES[code] as CellState)),
    eachOther: (visit) => scan((tile, i, code) => code === OTHER && visit(tile, i)),
  };
}
