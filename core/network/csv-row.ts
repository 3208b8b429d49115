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

/** Well beyond LTE's usual limit of 100 km, to allow for extended-range cells at sea. */
export const MAX_RADIUS_METRES = 300_000;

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
    const { cell, tai } = readCellAndArea(field, context);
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
