// Cell sets and rosters as stored bytes. Cells are numbered close together, so most take one octet.
//
// Everything is a LEB128 number. A set is its size, then groups of cells that share their upper 32 bits:
// those bits, the group's size, and each cell's lower 32 bits as the step from the one before.
// A roster goes on with its different tracking areas, then runs of cells: an index among those, and a length.
import { type CellSet, NO_CELLS, wordsOf } from './cell-set.ts';
import { NumberReader, NumberWriter } from './leb128.ts';
import { type Roster, taiIndexOf, trackingAreasOf } from './roster.ts';

export function packCells(set: CellSet): Uint8Array {
  return writeCells(set).bytes();
}

export function packRoster(roster: Roster): Uint8Array {
  const numbers = writeCells(roster.cells);
  const ascending = trackingAreasOf(roster);
  numbers.write(ascending.length);
  for (const tai of ascending) numbers.write(tai);

  const { tais, places } = taiIndexOf(roster);
  const rankOf = new Map(ascending.map((tai, rank) => [tai, rank]));
  const ranks = tais.map((tai) => rankOf.get(tai) as number);
  for (let start = 0, end = 0; start < places.length; start = end) {
    while (end < places.length && places[end] === places[start]) end++;
    numbers.write(ranks[places[start] as number] as number);
    numbers.write(end - start);
  }
  return numbers.bytes();
}

/** Reads a packed set, or the cells of a packed roster. */
export function unpackCells(bytes: Uint8Array): CellSet {
  return readCells(new NumberReader(bytes));
}

export function unpackRoster(bytes: Uint8Array): Roster {
  const numbers = new NumberReader(bytes);
  const cells = readCells(numbers);
  const known = Float64Array.from({ length: numbers.read() }, () => numbers.read());
  const tais = new Float64Array(cells.length);
  for (let i = 0; i < tais.length; ) {
    const tai = known[numbers.read()] as number;
    for (let left = numbers.read(); left > 0; left--) tais[i++] = tai;
  }
  return { cells, tais };
}

function writeCells(set: CellSet): NumberWriter {
  const numbers = new NumberWriter();
  const words = wordsOf(set);
  numbers.write(set.length);
  for (let start = 0, end = 0; start < words.length; start = end) {
    while (end < words.length && words[end + 1] === words[start + 1]) end += 2;
    numbers.write(words[start + 1] as number);
    numbers.write((end - start) / 2);
    for (let i = start; i < end; i += 2)
      numbers.write((words[i] as number) - (i > start ? (words[i - 2] as number) : 0));
  }
  return numbers;
}

function readCells(numbers: NumberReader): CellSet {
  const cells = new BigInt64Array(numbers.read());
  const words = wordsOf(cells);
  for (let i = 0; i < words.length; ) {
    const upper = numbers.read();
    for (let left = numbers.read(), lower = 0; left > 0; left--) {
      lower += numbers.read();
      words[i++] = lower;
      words[i++] = upper;
    }
  }
  return cells.length === 0 ? NO_CELLS : (cells as CellSet);
}
