// Finds the header of cells.csv, and with it the separator and what each column means.
import { parse } from 'csv-parse/sync';
import { type Checked, type Problem, passed, quote, refused, within } from '../problem.ts';

/** Each column's own name, then the others in use; in lower case, with only letters and digits. */
export const NAMES = {
  mcc: ['mcc', 'mobilecountrycode'],
  mnc: ['mnc', 'mobilenetworkcode', 'net'],
  tac: ['tac', 'trackingareacode', 'trackingarea', 'area'],
  lac: ['lac', 'locationareacode', 'locationarea'],
  eci: ['eci', 'ecellid', 'eutrancellid', 'eutrancellidentity', 'cellidentity'],
  enb: ['enb', 'enbid', 'enodeb', 'enodebid'],
  nci: ['nci', 'nrcellid', 'nrcellidentity', 'nrci'],
  gnb: ['gnb', 'gnbid', 'gnodeb', 'gnodebid'],
  /** The whole identity in some exports, and the part after the base station's in others. */
  cellId: ['cellid', 'cell', 'cid'],
  /** As loose as `cellId`, but a list of several radios may have both. */
  ci: ['ci'],
  sac: ['sac', 'serviceareacode', 'servicearea'],
  localCellId: ['localcellid', 'lcid', 'localcell'],
  lat: ['lat', 'latitude', 'latdeg', 'latitudedeg'],
  lon: ['lon', 'longitude', 'lng', 'long', 'londeg', 'longitudedeg'],
  radius: ['radius', 'range', 'radiusm', 'rangem', 'cellradius', 'cellrange', 'radiusmetres', 'radiusmeters'],
  radiusKm: ['radiuskm', 'rangekm'],
  azimuth: ['azimuth', 'azimuthdeg', 'bearing', 'direction'],
  beamwidth: ['beamwidth', 'beamwidthdeg'],
  coverage: ['coverage', 'wkt', 'coveragewkt'],
  rat: ['rat', 'radio', 'technology', 'tech'],
  pool: ['pool'],
} as const satisfies Record<string, readonly string[]>;

/** Names that a list may well have several of. The leftmost is taken, unless a column of NAMES does its job. */
const LOOSER = {
  plmn: /^(broadcast|shared)?plmn(id)?(s|list)?$/,
  radius: /^(max|maximum)?(cell|coverage)?(radius|range)(in)?(m|metres|meters)$/,
  radiusKm: /^(max|maximum)?(cell|coverage)?(radius|range)(in)?(km|kilometres|kilometers)$/,
  /** The angle within which an antenna has half its power or more. The cell serves far beyond it. */
  halfPower: /^(hbw|h?hpbw|(h|horizontal|halfpower|antenna)beamwidth)(deg|degrees)?$/,
  status: /^(cell|site|lifecycle|operational)?(status|state)$/,
  planned: /^(is)?planned$/,
  primary: /^(is)?primary(plmn)?$/,
  site: /^(site|(site|enb|enodeb|gnb|gnodeb|nodeb|bts|basestation)name)$/,
} as const;

export type Column = keyof typeof NAMES | keyof typeof LOOSER;

const RIVALS: Readonly<Partial<Record<Column, Column>>> = {
  radius: 'radiusKm',
  radiusKm: 'radius',
  halfPower: 'beamwidth',
};

export interface Header {
  /** Counted from 1. */
  readonly line: number;
  /** Where that line starts in the text. */
  readonly offset: number;
  readonly delimiter: string;
  readonly titles: readonly string[];
  readonly positions: Readonly<Partial<Record<Column, number>>>;
}

/** A quote in the middle of a site's name, or a row of another length, is not for the CSV parser to refuse. */
export const CSV_OPTIONS = { relax_quotes: true, relax_column_count: true, record_delimiter: '\n' } as const;

const COLUMNS = Object.keys(NAMES) as (keyof typeof NAMES)[];
const DELIMITERS = [',', ';', '\t', '|'];
const LINES_SEARCHED = 50;
const LONGEST_LINE = 20_000;
const BAD_HEADER = 'bad-header';
const NEEDED = 'mcc,mnc,tac,eci,lat,lon,radius';

/** All of those but the radius. */
const NUMBERS_OF_A_CELL = 6;

const plain = (title: string): string => title.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

function columnOf(title: string): Column | undefined {
  const name = plain(title);
  return COLUMNS.find((column) => (NAMES[column] as readonly string[]).includes(name));
}

/** Whether an identity's column is called `eci` or `nci`, and not by a looser name that may also mean a local one. */
export function hasOwnName({ titles, positions }: Header, column: Column): boolean {
  return (
    column !== 'cellId' && column !== 'ci' && plain(titles[positions[column] ?? -1] ?? '') === column.toLowerCase()
  );
}

/** Only the first row, should there be more. */
function splitLine(line: string, delimiter: string): string[] {
  try {
    return parse(line, { ...CSV_OPTIONS, delimiter, to: 1 })[0] ?? [];
  } catch {
    return [];
  }
}

function missingColumns(has: (column: Column) => boolean): string[] {
  const identities: Column[] = ['eci', 'nci', 'cellId', 'ci', 'sac'];
  return [
    ...(has('plmn') && !has('mnc') ? [] : (['mcc', 'mnc'] as const).filter((column) => !has(column))),
    ...(has('tac') || has('lac') ? [] : ['tac']),
    ...(['lat', 'lon'] as const).filter((column) => !has(column)),
    ...(identities.some(has) || ((has('enb') || has('gnb')) && has('localCellId')) ? [] : ['eci']),
    ...(has('radius') || has('radiusKm') || has('coverage') ? [] : ['radius']),
  ];
}

function placeColumns(titles: readonly string[]): Checked<Header['positions']> {
  const positions: Partial<Record<Column, number>> = {};
  for (const column of COLUMNS) {
    const named = titles.flatMap((title, i) => (columnOf(title) === column ? [i] : []));
    const exact = named.filter((i) => plain(titles[i] as string) === NAMES[column][0]);
    const [first, second] = exact.length > 0 ? exact : named;
    if (first !== undefined && second !== undefined) {
      const both = [first, second].map((i) => quote(titles[i] as string)).join(' and ');
      return refused(BAD_HEADER, `the columns ${both} could both be ${column}; rename or remove one`);
    }
    if (first !== undefined) positions[column] = first;
  }
  for (const [column, pattern] of Object.entries(LOOSER) as [Column, RegExp][]) {
    const at = titles.findIndex((title) => pattern.test(plain(title)));
    if (at >= 0 && !(column in positions || (RIVALS[column] ?? column) in positions)) positions[column] = at;
  }
  const missing = missingColumns((column) => column in positions);
  if (missing.length > 0) {
    const other = missing.includes('eci') ? ', or enb id and local cell id in place of eci' : '';
    return refused(BAD_HEADER, `the header has no column ${missing.join(', ')}; it needs ${NEEDED}${other}`);
  }
  const used = new Set(Object.values(positions));
  const ignored = titles.filter((title, i) => title.trim() !== '' && !used.has(i)).map((title) => quote(title, 30));
  const warning: Problem = {
    code: 'unknown-column',
    message: `ignored the columns ${ignored.slice(0, 12).join(', ')}${ignored.length > 12 ? ', …' : ''}; docs/reference/settings.md names those that are read`,
  };
  return passed(positions, ignored.length > 0 ? [warning] : []);
}

/** Sorting a spreadsheet can move its header down among the cells, and those above it must not pass for a title. */
function looksLikeCell(row: string, delimiter: string): boolean {
  const fields = splitLine(row, delimiter);
  return fields.filter((field) => /^[\s"'=+\u2212-]*[.,]?\d/.test(field)).length >= NUMBERS_OF_A_CELL;
}

/** The header is the line near the top that names the most columns, so a title or Excel's `sep=;` may come first. */
export function findHeader(text: string): Checked<Header> {
  let best: Omit<Header, 'positions'> | undefined;
  let mostKnown = 1;
  let offset = 0;
  const lines = text.split('\n', LINES_SEARCHED);
  for (const [i, line] of lines.entries()) {
    for (const delimiter of DELIMITERS) {
      const titles = splitLine(line.slice(0, LONGEST_LINE), delimiter);
      const known = new Set(titles.flatMap((title) => columnOf(title) ?? [])).size;
      if (known > mostKnown) [best, mostKnown] = [{ line: i + 1, offset, delimiter, titles }, known];
    }
    offset += line.length + 1;
  }
  if (!best) {
    return refused(
      BAD_HEADER,
      `it has no header; start it with the line ${NEEDED}, parted by commas, semicolons or tabs`,
    );
  }
  const { delimiter } = best;
  // A row may take several lines.
  const above = lines.slice(0, best.line - 1);
  const stray = above.findIndex((_, i) => looksLikeCell(above.slice(i).join('\n'), delimiter));
  if (stray >= 0) {
    return refused(
      BAD_HEADER,
      `line ${stray + 1}: a cell stands above the header on line ${best.line}; move the header up`,
    );
  }
  const positions = within(`line ${best.line}`, placeColumns(best.titles));
  return positions.ok ? passed({ ...best, positions: positions.value }, positions.warnings) : positions;
}
