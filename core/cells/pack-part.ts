// A set of cells as a part of a roster. Requests and indications go by tracking area, so this mostly takes a few
// octets however many cells it stands for, and a delivery's sets fit in its own item.
//
// In LEB128: the size of the set, then two lists, each a length and the steps from one entry to the next.
// The first has the tracking areas whose cells are in the set, numbered as the roster first has them.
// The second has the places in the roster of the cells for which that says the opposite of the truth.
import type { CellSet } from './cell-set.ts';
import { NumberReader, NumberWriter } from './leb128.ts';
import { type Roster, taiIndexOf } from './roster.ts';

/** Nothing, if the set has a cell that the roster lacks. */
export function packPart(set: CellSet, roster: Roster): Uint8Array | undefined {
  const { tais, places } = taiIndexOf(roster);
  const { cells } = roster;
  const isMember = new Uint8Array(places.length);
  const majority = new Int32Array(tais.length);
  let found = 0;
  for (let i = 0; i < places.length; i++) {
    const member = Number(found < set.length && set[found] === cells[i]);
    found += member;
    isMember[i] = member;
    (majority[places[i] as number] as number) += 2 * member - 1;
  }
  if (found < set.length) return undefined;

  const isTaken = Uint8Array.from(majority, (votes) => Number(votes > 0));
  const exceptions: number[] = [];
  for (let i = 0; i < places.length; i++) if (isMember[i] !== isTaken[places[i] as number]) exceptions.push(i);
  const numbers = new NumberWriter();
  numbers.write(set.length);
  for (const list of [tais.flatMap((_, place) => (isTaken[place] ? [place] : [])), exceptions]) {
    numbers.write(list.length);
    for (let i = 0; i < list.length; i++) numbers.write((list[i] as number) - (list[i - 1] ?? 0));
  }
  return numbers.bytes();
}

export function unpackPart(bytes: Uint8Array, roster: Roster): CellSet {
  const { tais, places } = taiIndexOf(roster);
  const numbers = new NumberReader(bytes);
  const readFlags = (length: number): Uint8Array => {
    const flags = new Uint8Array(length);
    for (let left = numbers.read(), at = 0; left > 0; left--) {
      at += numbers.read();
      flags[at] = 1;
    }
    return flags;
  };
  const size = numbers.read();
  if (size === places.length) return roster.cells;
  const [isTaken, isException] = [readFlags(tais.length), readFlags(places.length)];
  const set = new BigInt64Array(size);
  let found = 0;
  for (let i = 0; i < places.length; i++) {
    if (isTaken[places[i] as number] !== isException[i]) set[found++] = roster.cells[i] as bigint;
  }
  if (found !== size) throw new RangeError('a packed set of cells does not fit its roster');
  return set as CellSet;
}
