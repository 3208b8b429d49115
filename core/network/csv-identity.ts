// Which radio a row of cells.csv is for, and which of its columns hold the cell's identity.

import { RATS, type Rat } from '../cells/generations.ts';
import { STATION_NAMES } from '../cells/stations.ts';
import { quote } from '../problem.ts';
import type { Fields } from './csv-field.ts';
import { type Column, type Header, hasOwnName } from './csv-header.ts';

/** How planners write each radio, and the columns that may hold its area's code, the likeliest first. */
const ROWS: Readonly<Record<Rat, { readonly spelling: RegExp; readonly area: readonly Column[] }>> = {
  gsm: { spelling: /^(gsm|2g|geran|gprs|edge|(gsm|dcs|pcs)[-_ ]?\d{3,4})$/i, area: ['lac', 'tac'] },
  umts: { spelling: /^(umts|3g|utran?|w-?cdma|hspa\+?|umts[-_ ]?\d{3,4})$/i, area: ['lac', 'tac'] },
  lte: { spelling: /^(lte|4g|e-?utran?|lte[-_ ]?[ft]dd)$/i, area: ['tac', 'lac'] },
  nr: { spelling: /^(nr|5g|5g[-_ ]?(nr|sa)|nr[-_ ]?(sa|[ft]dd))$/i, area: ['tac', 'lac'] },
};

/** The columns that may hold a CI or a SAC. */
const CODE_COLUMNS = { gsm: ['ci', 'cellId', 'eci', 'sac'], umts: ['sac', 'ci', 'cellId', 'eci'] } as const;

/** The columns of an LTE or NR cell: the whole identity, and that of the base station. */
const COLUMNS = { lte: { whole: 'eci', station: 'enb' }, nr: { whole: 'nci', station: 'gnb' } } as const;

type StationRat = keyof typeof COLUMNS;

export interface IdentityColumns {
  readonly cell: Column;
  /** Where `cell` may hold only the part after the base station's. */
  readonly station?: Column;
}

/** The first that the row fills in, else the first that the header has. */
function firstOf(columns: readonly Column[], field: Fields, { positions }: Header): Column | undefined {
  return columns.find((column) => field(column) !== '') ?? columns.find((column) => column in positions);
}

/** The radios that a row may be for, the likeliest first: by its `rat`, or else by the columns that are filled in. */
export function ratsOfRow(field: Fields): readonly [Rat, ...Rat[]] | { fault: string } {
  const text = field('rat');
  if (text !== '') {
    const rat = RATS.find((one) => ROWS[one].spelling.test(text));
    return rat ? [rat] : { fault: `rat ${quote(text)} is not GSM, UMTS, LTE or NR; keep only the rows of those` };
  }
  const [isLte, isNr] = [COLUMNS.lte, COLUMNS.nr].map(({ whole, station }) => field(whole) + field(station) !== '');
  if (isLte && isNr) return { fault: 'it has both an LTE and an NR identity; say which is meant in a column rat' };
  if (isNr || field('enb') !== '') return [isNr ? 'nr' : 'lte'];
  // A list of LTE cells may also give the LAC and SAC to which each falls back for a call.
  if (field('tac') === '' && field('lac') !== '') return field('sac') === '' ? ['gsm', 'umts'] : ['umts'];
  if (field('sac') !== '' && field('eci') + field('cellId') + field('ci') === '') return ['umts'];
  return ['lte', 'nr', 'gsm', 'umts'];
}

/** Whether the list has a way of marking this radio's rows, so that a row which does not use it is of another. */
export function canMark(rat: Rat, { positions }: Header): boolean {
  const marks = { gsm: ['lac'], umts: ['lac', 'sac'], lte: [], nr: ['nci', 'gnb'] }[rat];
  return marks.some((column) => column in positions);
}

export function areaColumn(rat: Rat, field: Fields, header: Header): Column {
  const columns = ROWS[rat].area;
  // Beside a TAC, an LTE cell's LAC is where it falls back to.
  const isOnlyTac = columns[0] === 'tac' && 'tac' in header.positions;
  return isOnlyTac ? 'tac' : (firstOf(columns, field, header) ?? 'tac');
}

export function codeColumn(rat: keyof typeof CODE_COLUMNS, field: Fields, header: Header): Column {
  return firstOf(CODE_COLUMNS[rat], field, header) ?? CODE_COLUMNS[rat][0];
}

export function identityColumns(rat: StationRat, field: Fields, header: Header): IdentityColumns | { fault: string } {
  const { positions } = header;
  const { whole, station } = COLUMNS[rat];
  const other = COLUMNS[rat === 'nr' ? 'lte' : 'nr'];
  const part = firstOf(['cellId', 'ci', 'localCellId'], field, header);
  if (whole in positions) {
    // Beside a base station's number, "cell identity" or "NR cell id" may be only the part after it.
    const mayBeLocal = !hasOwnName(header, whole) && /^(\d|0x)[\da-f.,]*$/i.test(field(station));
    return mayBeLocal ? { cell: whole, station } : { cell: whole };
  }
  if (station in positions && part) return { cell: part, station };
  // A list of both radios often has one column for the identity, under its LTE name.
  if (rat === 'nr' && field('eci') !== '') return { cell: 'eci' };
  // Beside the other radio's base station, a cell id is most likely local, and must not pass for a whole one.
  if (part && part !== 'localCellId' && !(other.station in positions)) return { cell: part };
  return { fault: `an ${rat.toUpperCase()} cell needs a column ${whole}, or ${station} id with local cell id` };
}

/**
 * A number this small is a cell of base station 0, or far more likely the part after a base station that has a column
 * we do not read. That is not guessed at: a "site id" is as often a planner's own number.
 */
export function onlyLocal(id: number, rat: StationRat, column: Column, { titles, positions }: Header): string {
  const { whole, station } = COLUMNS[rat];
  const title = quote(titles[positions[column] ?? -1] ?? column, 30);
  return `${title} is ${id}, which looks like a cell's number within its ${STATION_NAMES[rat]}; give the ${STATION_NAMES[rat]}'s in a column "${station} id", or name this column ${whole} if it holds the whole identity`;
}
