// One row of cells.csv.

import { ALL_ROUND, type CellRow } from '../cells/cell-table.ts';
import { CELL_BITS, makeCell, makeTai, type Plmn, type Rat, TAC_BITS, type Tai } from '../cells/ids.ts';
import { STATION_NAMES } from '../cells/stations.ts';
import { MAX_COVERAGE_POINTS } from '../cells/tiles.ts';
import { parseWkt } from '../geo/positions.ts';
import { rangeFault } from '../geo/ring.ts';
import type { Point, Polygon } from '../geo/shape.ts';
import { metresBetween } from '../geo/sphere.ts';
import { type Problem, quote } from '../problem.ts';
import { type Column, type Header, hasOwnName } from './csv-header.ts';
import { identityColumns, onlyLocal, ratOfRow } from './csv-identity.ts';
import { decimalMarkOf, readDecimal, readQuantity } from './csv-number.ts';

/** Well beyond LTE's usual limit of 100 km, to allow for extended-range cells at sea. */
export const MAX_RADIUS_METRES = 300_000;

export interface RowContext {
  readonly header: Header;
  /** How many leading bits of a cell's identity name its base station, in this tracking area. */
  readonly stationBits: (tai: Tai) => number;
  /** The PLMN that a row means, or none if it may mean two. */
  readonly findPlmn: (mcc: string, mnc: string, tac: number, rat: Rat) => Plmn | undefined;
  readonly warn: (problem: Problem) => void;
}

/** Ends the reading of a row at its first fault. It is no `Error`: a million stack traces would take seconds. */
interface RowFault {
  readonly fault: Problem;
}

function fail(message: string, code = 'bad-cell'): never {
  throw { fault: { code, message } } satisfies RowFault;
}

type Fields = (column: Column) => string;

function quantity(field: Fields, column: Column, most: number): number {
  const text = field(column);
  const value =
    column === 'radiusKm' ? readDecimal(text) : readQuantity(text, decimalMarkOf(field('lat') + field('lon')));
  if (value === 'ambiguous')
    fail(
      `${column} ${quote(text)} can be read two ways; write it with no thousands separator, and with fewer than three decimals`,
    );
  if (text === '') fail(`${column} is empty; give a number from 0 to ${most}`);
  if (!(value >= 0 && value <= most)) fail(`${column} ${quote(text)} is not allowed; give a number from 0 to ${most}`);
  return value;
}

function identity(field: Fields, column: Column, bits: number): number {
  // Also hexadecimal that lacks its 0x, such as 1E3.
  if (/^[\d.,]+e[+-]?\d+$/i.test(field(column))) {
    fail(`${column} ${quote(field(column))} may have lost digits; write it out in decimal, or in hexadecimal after 0x`);
  }
  const value = quantity(field, column, 2 ** bits - 1);
  if (!Number.isInteger(value)) fail(`${column} ${quote(field(column))} is not a whole number; write only its digits`);
  return value;
}

function readIdentity(field: Fields, rat: Rat, tai: Tai, { header, stationBits }: RowContext): number {
  const columns = identityColumns(rat, field, header);
  if ('fault' in columns) fail(columns.fault);
  const id = identity(field, columns.cell, CELL_BITS[rat]);
  if (!columns.station && hasOwnName(header, columns.cell)) return id;
  const bits = stationBits(tai);
  const cellsEach = 2 ** (CELL_BITS[rat] - bits);
  if (!columns.station) return id < cellsEach ? fail(onlyLocal(id, rat, columns.cell, header)) : id;
  const station = identity(field, columns.station, bits);
  if (id < cellsEach) return station * cellsEach + id;
  if (Math.floor(id / cellsEach) === station) return id;
  const remedy = rat === 'nr' ? "check the pool's gnbIdBits" : 'add a column eci';
  return fail(
    `${columns.cell} ${id} is no cell of ${STATION_NAMES[rat]} ${station}; give 0 to ${cellsEach - 1}, or ${remedy}`,
  );
}

function readPlmn(field: Fields, tac: number, rat: Rat, { findPlmn }: RowContext): Plmn {
  const [mcc, mnc] = (['mcc', 'mnc'] as const).map((column) => {
    const [, digits] = /^(\d{1,3})(?:[.,]00?)?$/.exec(field(column)) ?? [];
    return digits ?? fail(`${column} ${quote(field(column))} is not allowed; give its two or three digits`);
  }) as [string, string];
  return findPlmn(mcc, mnc, tac, rat) ?? fail(`mnc ${mnc} fits two of the pools' networks; write its leading zeros`);
}

function degrees(field: Fields, column: Column): number {
  const value = readDecimal(field(column).replace(/°$/, ''));
  if (Number.isNaN(value)) fail(`${column} ${quote(field(column))} is not a number; give decimal degrees, as in 46.05`);
  return value;
}

function readMast(field: Fields, { warn }: RowContext): Point {
  const mast = { lat: degrees(field, 'lat'), lon: degrees(field, 'lon') };
  const fault = rangeFault(mast, 'lat and lon, each in its own column');
  if (fault) fail(fault);
  if (mast.lat === 0 && mast.lon === 0) {
    warn({
      code: 'null-position',
      message: 'the mast is at 0,0, where no local alert will find it; give its position',
    });
  }
  return mast;
}

function readSector(field: Fields, { warn }: RowContext): Pick<CellRow, 'azimuth' | 'beamwidth'> {
  const azimuth = field('azimuth') === '' ? undefined : degrees(field, 'azimuth');
  const beamwidth = field('beamwidth') === '' ? undefined : degrees(field, 'beamwidth');
  if (azimuth !== undefined && Math.abs(azimuth) > 360) {
    fail(`azimuth ${azimuth} is not allowed; give 0 to 360 degrees, clockwise from north`);
  }
  if (beamwidth === undefined) {
    const message = 'an azimuth with no beamwidth counts as all round; add a beamwidth to make the cell a sector';
    if (azimuth) warn({ code: 'no-beamwidth', message });
  } else if (beamwidth < 1 || beamwidth > ALL_ROUND) {
    fail(
      `beamwidth ${beamwidth} is not allowed; give 1 to 360 degrees, or leave it empty for a cell that serves all round`,
    );
  } else if (beamwidth < ALL_ROUND && azimuth === undefined) {
    fail(`beamwidth ${beamwidth} has no azimuth; give the direction of the sector, or neither`);
  }
  return { azimuth, beamwidth };
}

function readCoverage(text: string, mast: Point): { coverage: Polygon[]; radius: number } {
  const read = parseWkt(text);
  if (!read.ok) return fail(`coverage: ${read.problems[0]?.message}`, read.problems[0]?.code);
  const points = read.value.flatMap(({ outer, holes }) => [outer, ...holes].flat());
  if (points.length > MAX_COVERAGE_POINTS) {
    fail(`coverage has ${points.length} points; simplify it to ${MAX_COVERAGE_POINTS} or fewer`);
  }
  const radius = points.reduce((most, point) => Math.max(most, metresBetween(mast, point)), 0);
  if (radius > MAX_RADIUS_METRES) {
    fail(
      `coverage reaches ${Math.round(radius / 1000)} km from the mast; WKT has the longitude first, so check its order`,
    );
  }
  return { coverage: read.value, radius };
}

function readRadius(field: Fields, { positions }: Header): number {
  return 'radiusKm' in positions && !('radius' in positions)
    ? quantity(field, 'radiusKm', MAX_RADIUS_METRES / 1000) * 1000
    : quantity(field, 'radius', MAX_RADIUS_METRES);
}

/** Without the `="01"` or `'01` that keeps a spreadsheet from dropping a zero, and without quotes after a space. */
function bare(text: string): string {
  const trimmed = text.trim();
  return /^["'=]/.test(trimmed) ? trimmed.replace(/^=?"(.*)"$|^'(.*?)'?$/s, '$1$2').trim() : trimmed;
}

/** The cell, or the first thing wrong with it. */
export function readRow(record: readonly string[], context: RowContext): CellRow | RowFault {
  const { header } = context;
  const field: Fields = (column) => {
    const position = header.positions[column];
    return position === undefined ? '' : bare(record[position] ?? '');
  };
  try {
    const rat = ratOfRow(field);
    if (typeof rat !== 'string') fail(rat.fault);
    const tac = identity(field, 'tac', TAC_BITS[rat]);
    const plmn = readPlmn(field, tac, rat, context);
    const tai = makeTai(plmn, tac, rat);
    const cell = makeCell(plmn, readIdentity(field, rat, tai, context), rat);
    const mast = readMast(field, context);
    const wkt = field('coverage');
    const reach =
      wkt === '' ? { radius: readRadius(field, header), ...readSector(field, context) } : readCoverage(wkt, mast);
    return { cell, tai, lat: mast.lat, lon: mast.lon, ...reach };
  } catch (thrown) {
    if (thrown instanceof Error) throw thrown;
    return thrown as RowFault;
  }
}
