// Which radio a row of cells.csv is for, and which of its columns hold the cell's identity.

import type { Rat } from '../cells/ids.ts';
import { STATION_NAMES } from '../cells/stations.ts';
import { quote } from '../problem.ts';
import { type Column, type Header, hasOwnName } from './csv-header.ts';

type Fields = (column: Column) => string;

/** Each radio's columns: the whole identity, and that of the base station. */
const COLUMNS = { lte: { whole: 'eci', station: 'enb' }, nr: { whole: 'nci', station: 'gnb' } } as const;

export interface IdentityColumns {
  readonly cell: Column;
  /** Where `cell` may hold only the part after the base station's. */
  readonly station?: Column;
}

/** By the `rat` column, or else by the identity that is filled in. */
export function ratOfRow(field: Fields): Rat | { fault: string } {
  const text = field('rat');
  if (/^(lte|4g|e-?utran?|lte[-_ ]?[ft]dd)$/i.test(text)) return 'lte';
  if (/^(nr|5g|5g[-_ ]?(nr|sa)|nr[-_ ]?(sa|[ft]dd))$/i.test(text)) return 'nr';
  if (text !== '') return { fault: `rat ${quote(text)} is not LTE or NR; keep only the rows of LTE and NR cells` };
  const [isLte, isNr] = [COLUMNS.lte, COLUMNS.nr].map(({ whole, station }) => field(whole) + field(station) !== '');
  if (isLte && isNr) return { fault: 'it has both an LTE and an NR identity; say which is meant in a column rat' };
  return isNr ? 'nr' : 'lte';
}

export function identityColumns(rat: Rat, field: Fields, header: Header): IdentityColumns | { fault: string } {
  const { positions } = header;
  const { whole, station } = COLUMNS[rat];
  const other = COLUMNS[rat === 'nr' ? 'lte' : 'nr'];
  const part = (['cellId', 'localCellId'] as const).find((column) => column in positions);
  if (whole in positions) {
    // Beside a base station's number, "cell identity" or "NR cell id" may be only the part after it.
    const mayBeLocal = !hasOwnName(header, whole) && /^(\d|0x)[\da-f.,]*$/i.test(field(station));
    return mayBeLocal ? { cell: whole, station } : { cell: whole };
  }
  if (station in positions && part) return { cell: part, station };
  // A list of both radios often has one column for the identity, under its LTE name.
  if (rat === 'nr' && field('eci') !== '') return { cell: 'eci' };
  // Beside the other radio's base station, a cell id is most likely local, and must not pass for a whole one.
  if (part === 'cellId' && !(other.station in positions)) return { cell: part };
  return { fault: `an ${rat.toUpperCase()} cell needs a column ${whole}, or ${station} id with local cell id` };
}

/**
 * A number this small is a cell of base station 0, or far more likely the part after a base station that has a column
 * we do not read. That is not guessed at: a "site id" is as often a planner's own number.
 */
export function onlyLocal(id: number, rat: Rat, column: Column, { titles, positions }: Header): string {
  const { whole, station } = COLUMNS[rat];
  const title = quote(titles[positions[column] ?? -1] ?? column, 30);
  return `${title} is ${id}, which looks like a cell's number within its ${STATION_NAMES[rat]}; give the ${STATION_NAMES[rat]}'s in a column "${station} id", or name this column ${whole} if it holds the whole identity`;
}
