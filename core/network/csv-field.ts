// What the readers of a row of cells.csv share: its context, its numbers, and how it is refused.

import type { Plmn, Rat, Tai } from '../cells/ids.ts';
import type { Pool } from '../policy/config.ts';
import { type Problem, quote } from '../problem.ts';
import type { Column, Header } from './csv-header.ts';
import { decimalMarkOf, readDecimal, readQuantity } from './csv-number.ts';

export interface RowContext {
  readonly header: Header;
  /** The pool of each area. Empty where network.json could not be read. */
  readonly served: ReadonlyMap<Tai, Pool | undefined>;
  /** The radios of the pools that settle it for their cells. */
  readonly settled: ReadonlySet<Rat>;
  /** How many leading bits of a cell's identity name its base station, in this tracking area. */
  readonly stationBits: (tai: Tai) => number;
  /** The PLMN that a row means, or none if it may mean two. */
  readonly findPlmn: (mcc: string, mnc: string, tac: number, rat: Rat) => Plmn | undefined;
  readonly warn: (problem: Problem) => void;
}

/** Ends the reading of a row at its first fault. It is no `Error`: a million stack traces would take seconds. */
export interface RowFault {
  readonly fault: Problem;
}

export function fail(message: string, code = 'bad-cell'): never {
  throw { fault: { code, message } } satisfies RowFault;
}

export type Fields = (column: Column) => string;

export function quantity(field: Fields, column: Column, most: number): number {
  const text = field(column);
  const value =
    column === 'radiusKm' ? readDecimal(text) : readQuantity(text, decimalMarkOf(field('lat') + field('lon')));
  const name = column === 'radiusKm' ? 'radius km' : column;
  if (value === 'ambiguous')
    fail(
      `${column} ${quote(text)} can be read two ways; write it with no thousands separator, and with fewer than three decimals`,
    );
  if (text === '') fail(`${name} is empty; give a number from 0 to ${most}`);
  if (!(value >= 0 && value <= most)) fail(`${name} ${quote(text)} is not allowed; give a number from 0 to ${most}`);
  return value;
}

export function identity(field: Fields, column: Column, bits: number): number {
  // Also hexadecimal that lacks its 0x, such as 1E3.
  if (/^[\d.,]+e[+-]?\d+$/i.test(field(column))) {
    fail(`${column} ${quote(field(column))} may have lost digits; write it out in decimal, or in hexadecimal after 0x`);
  }
  const value = quantity(field, column, 2 ** bits - 1);
  if (!Number.isInteger(value)) fail(`${column} ${quote(field(column))} is not a whole number; write only its digits`);
  return value;
}
