// One row of cells.csv.

import { ALL_ROUND, type CellRow } from '../cells/cell-table.ts';
import { MAX_COVERAGE_POINTS } from '../cells/tiles.ts';
import { parseWkt } from '../geo/positions.ts';
import { rangeFault } from '../geo/ring.ts';
import type { Point, Polygon } from '../geo/shape.ts';
import { metresBetween } from '../geo/sphere.ts';
import { quote } from '../problem.ts';
import { type Fields, fail, quantity, type RowContext, type RowFault } from './csv-field.ts';
import type { Column, Header } from './csv-header.ts';
import { readDecimal } from './csv-number.ts';
import { readCellAndArea } from './csv-place.ts';
import { isYes, unbuiltMark } from './csv-status.ts';

/** Well beyond LTE's usual limit of 100 km, to allow for extended-range cells at sea. */
export const MAX_RADIUS_METRES = 300_000;

/** The half-power width of most sector antennas, and the angle that one of three on a mast serves. */
const USUAL_HALF_POWER = 65;
const THIRD = 120;

export interface ListedCell extends CellRow {
  readonly site?: string;
  /** Of the rows of a shared cell, this has the PLMN of its identity. */
  readonly isPrimary?: boolean;
  /** As its column plmn has them. */
  readonly plmns?: string;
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

/** At twice its half-power width an antenna is 12 dB down (TR 36.814, A.2.1.1), and phones there still use it. */
function servedAngle(field: Fields, { warn, header }: RowContext): number {
  const width = degrees(field, 'halfPower');
  const title = quote(header.titles[header.positions.halfPower ?? -1] ?? '', 30);
  if (width < 0 || width > ALL_ROUND) fail(`${title} is ${width}; give 0 to 360 degrees`);
  const angle = width === 0 ? ALL_ROUND : Math.min(ALL_ROUND, Math.max(THIRD, 2 * width));
  const message = `${title} is an antenna's half-power width, so each cell is taken to serve twice that angle, and at least ${THIRD} degrees (here ${angle}); to give the angle that it serves, name the column beamwidth`;
  warn({ code: 'half-power-width', message });
  return angle;
}

function readSector(field: Fields, context: RowContext): Pick<CellRow, 'azimuth' | 'beamwidth'> {
  const { warn } = context;
  const azimuth = field('azimuth') === '' ? undefined : degrees(field, 'azimuth');
  const beamwidth = field('beamwidth') === '' ? undefined : degrees(field, 'beamwidth');
  if (azimuth !== undefined && Math.abs(azimuth) > 360) {
    fail(`azimuth ${azimuth} is not allowed; give 0 to 360 degrees, clockwise from north`);
  }
  if (azimuth !== undefined && field('halfPower') !== '') return { azimuth, beamwidth: servedAngle(field, context) };
  if (beamwidth === undefined) {
    const message = 'an azimuth with no beamwidth counts as all round; add a beamwidth to make the cell a sector';
    if (azimuth) warn({ code: 'no-beamwidth', message });
  } else if (beamwidth < 1 || beamwidth > ALL_ROUND) {
    fail(
      `beamwidth ${beamwidth} is not allowed; give 1 to 360 degrees, or leave it empty for a cell that serves all round`,
    );
  } else if (beamwidth < ALL_ROUND && azimuth === undefined) {
    fail(`beamwidth ${beamwidth} has no azimuth; give the direction of the sector, or neither`);
  } else if (beamwidth === USUAL_HALF_POWER) {
    const message = `beamwidth ${beamwidth} looks like an antenna's half-power width, which leaves gaps between sectors; give the angle that the cell serves, or name the column hbw`;
    warn({ code: 'half-power-width', message });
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
  const isKm = 'radiusKm' in positions && !('radius' in positions);
  const unit = isKm ? /(?<=\d)\s?km$/i : /(?<=\d)\s?m$/i;
  const withoutUnit: Fields = (column) => field(column).replace(unit, '');
  return isKm
    ? quantity(withoutUnit, 'radiusKm', MAX_RADIUS_METRES / 1000) * 1000
    : quantity(withoutUnit, 'radius', MAX_RADIUS_METRES);
}

/** Without the `="01"` or `'01` that keeps a spreadsheet from dropping a zero, and without quotes after a space. */
function bare(text: string): string {
  const trimmed = text.trim();
  return /^["'=]/.test(trimmed) ? trimmed.replace(/^=?"(.*)"$|^'(.*?)'?$/s, '$1$2').trim() : trimmed;
}

/** The cell, what marks it as not built, or the first thing wrong with it. */
export function readRow(record: readonly string[], context: RowContext): ListedCell | { unbuilt: string } | RowFault {
  const { header } = context;
  const field: Fields = (column) => {
    const position = header.positions[column];
    return position === undefined ? '' : bare(record[position] ?? '');
  };
  // Such a row often has no identity yet.
  const unbuilt = unbuiltMark(field, context);
  if (unbuilt) return { unbuilt };
  const site = field('site') || undefined;
  if (site?.includes('\uFFFD')) {
    context.warn({
      code: 'garbled-name',
      message: `the site ${quote(site, 40)} has lost a letter; save the file as UTF-8`,
    });
  }
  try {
    const { cell, tai } = readCellAndArea(field, context);
    const mast = readMast(field, context);
    const wkt = field('coverage');
    const reach =
      wkt === '' ? { radius: readRadius(field, header), ...readSector(field, context) } : readCoverage(wkt, mast);
    const [isPrimary, plmns] = [isYes(field('primary')), field('plmn')];
    return { cell, tai, lat: mast.lat, lon: mast.lon, site, isPrimary, plmns, ...reach };
  } catch (thrown) {
    if (thrown instanceof Error) throw thrown;
    return thrown as RowFault;
  }
}
