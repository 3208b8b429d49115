// The map cut into squares, each of which gets one mark. That bounds its size, whatever the number of cells.
import type { CellTable } from '../cells/cell-table.ts';
import { type Frame, HEIGHT, WIDTH } from './frame.ts';
import { CELL_STATES, type CellState } from './look.ts';
import type { Placed } from './placed.ts';

/** In pixels. */
export const SIDE = 9;
export const COLUMNS: number = WIDTH / SIDE;
const ROWS = HEIGHT / SIDE;

export interface Square {
  /** The worst of its cells', so that one failure among thousands is still seen. */
  state: CellState;
  /** Of a mast in that state. */
  x: number;
  y: number;
  cells: number;
  /** The names of the base stations that have a failed cell. */
  readonly stations: Set<string>;
}

export type StationNamer = (tile: CellTable, index: number) => string;

const isWorse = (a: CellState, b: CellState): boolean => a !== b && CELL_STATES.indexOf(a) < CELL_STATES.indexOf(b);

function mastOf(tile: CellTable, index: number, frame: Frame): { x: number; y: number } {
  return { x: frame.x(frame.near(tile.lon[index] as number)), y: frame.y(tile.lat[index] as number) };
}

/** Squares are numbered row by row. */
function numberAt(x: number, y: number): number {
  return Math.floor(y / SIDE) * COLUMNS + Math.floor(x / SIDE);
}

export function middleOf(square: number): { x: number; y: number } {
  return { x: ((square % COLUMNS) + 0.5) * SIDE, y: (Math.floor(square / COLUMNS) + 0.5) * SIDE };
}

export function squaresOf(placed: Placed, frame: Frame, nameOf: StationNamer): Map<number, Square> {
  const squares = new Map<number, Square>();
  placed.each((tile, i, state) => {
    const { x, y } = mastOf(tile, i, frame);
    let square = squares.get(numberAt(x, y));
    if (!square) {
      square = { state, x, y, cells: 0, stations: new Set() };
      squares.set(numberAt(x, y), square);
    }
    if (isWorse(state, square.state)) Object.assign(square, { state, x, y });
    if (state === 'failed') square.stations.add(nameOf(tile, i));
    square.cells++;
  });
  return squares;
}

/** A mast for each square that has only cells outside the alert. With no base map, they show where the towns are. */
export function otherMasts(placed: Placed, frame: Frame, taken: ReadonlyMap<number, Square>): Map<number, Pixel> {
  const masts = new Map<number, Pixel>();
  placed.eachOther((tile, i) => {
    const mast = mastOf(tile, i, frame);
    const isInView = mast.x >= 0 && mast.x < WIDTH && mast.y >= 0 && mast.y < HEIGHT;
    if (isInView && !taken.has(numberAt(mast.x, mast.y))) masts.set(numberAt(mast.x, mast.y), mast);
  });
  return masts;
}

export interface Pixel {
  readonly x: number;
  readonly y: number;
}

/** For each state, path data that fills the squares in which it is the worst. */
export function filledSquares(squares: ReadonlyMap<number, Square>): Map<CellState, string> {
  const paths = new Map<CellState, string>();
  for (let row = 0; row < ROWS; row++) {
    const stateAt = (column: number): CellState | undefined =>
      column < COLUMNS ? squares.get(row * COLUMNS + column)?.state : undefined;
    for (let start = 0, end = 1; start < COLUMNS; start = end++) {
      const state = stateAt(start);
      if (!state) continue;
      while (stateAt(end) === state) end++;
      const length = (end - start) * SIDE;
      paths.set(state, `${paths.get(state) ?? ''}M${start * SIDE} ${row * SIDE}h${length}v${SIDE}h${-length}z`);
    }
  }
  return paths;
}
