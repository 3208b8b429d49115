// Sorts cells by their places, so that what belongs to each can follow.
import { wordsOf } from './cell-set.ts';
import { scratch } from './scratch.ts';

const orders = scratch();

/** The indices of the cells from the lowest up: a radix sort, on only those bits in which they differ. Good until the next call. */
export function ascendingOrder(cells: BigInt64Array): Uint32Array {
  const mask = cells.length > 2000 ? 2047 : 63;
  const both = new Uint32Array(orders(8 * cells.length), 0, 2 * cells.length);
  let order = numbered(both.subarray(0, cells.length));
  let next: Uint32Array = both.subarray(cells.length);
  for (const words of [wordsOf(cells), wordsOf(cells).subarray(1)]) {
    for (let differing = differingBits(words); differing !== 0; ) {
      const shift = 31 - Math.clz32(differing & -differing);
      sortByDigit(words, shift, mask, order, next);
      [order, next] = [next, order];
      differing &= ~(mask << shift);
    }
  }
  return order;
}

/** Fills them with 0, 1, 2 and so on. */
export function numbered(places: Uint32Array): Uint32Array {
  for (let i = 0; i < places.length; i++) places[i] = i;
  return places;
}

function differingBits(words: Uint32Array): number {
  let bits = 0;
  for (let at = 0; at < words.length; at += 2) bits |= (words[at] as number) ^ (words[0] as number);
  return bits;
}

function sortByDigit(words: Uint32Array, shift: number, mask: number, order: Uint32Array, next: Uint32Array): void {
  const ends = new Uint32Array(mask + 1);
  for (let at = 0; at < words.length; at += 2) (ends[((words[at] as number) >>> shift) & mask] as number)++;
  for (let digit = 1; digit <= mask; digit++) (ends[digit] as number) += ends[digit - 1] as number;
  for (let i = order.length - 1; i >= 0; i--) {
    const index = order[i] as number;
    next[--(ends[((words[2 * index] as number) >>> shift) & mask] as number)] = index;
  }
}
