// SABP addresses service areas, and a planner's list has a row for each 3G cell. Several may share one.
import { type CellRow, coverageOf, makeCellTable } from '../cells/cell-table.ts';
import { asPolygon } from '../cells/footprint.ts';
import { formatCell } from '../cells/ids.ts';
import { MAX_COVERAGE_POINTS } from '../cells/tiles.ts';
import { metresBetween } from '../geo/sphere.ts';
import type { Problem } from '../problem.ts';
import { MAX_RADIUS_METRES } from './csv-row.ts';

/** One row that covers all that these do, at the first one's mast. */
export function joinServiceArea(rows: readonly [CellRow, ...CellRow[]]): CellRow | { fault: Problem } {
  const [{ cell, tai, lat, lon }] = rows;
  const refusal = (why: string): { fault: Problem } => ({
    fault: { code: 'bad-cell', message: `the ${rows.length} cells of service area ${formatCell(cell)} ${why}` },
  });
  if (rows.some((row) => row.tai !== tai)) return refusal('are in different pools; give them all the same');
  const coverage = rows.flatMap((row) => coverageOf(makeCellTable([row]), 0)).map(asPolygon);
  const points = coverage.flatMap(({ outer, holes }) => [outer, ...holes].flat());
  if (points.length > MAX_COVERAGE_POINTS) {
    return refusal(`take over ${MAX_COVERAGE_POINTS} points to draw; give it one row, with its coverage as WKT`);
  }
  const radius = points.reduce((most, point) => Math.max(most, metresBetween({ lat, lon }, point)), 0);
  if (radius > MAX_RADIUS_METRES) return refusal(`lie up to ${Math.round(radius / 1000)} km apart; check their SAC`);
  return { cell, tai, lat, lon, radius, coverage };
}
