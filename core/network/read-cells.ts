// cells.csv as a whole: the rules that span its rows.
import { type CellRow, type CellTable, makeCellTable } from '../cells/cell-table.ts';
import { GENERATIONS, RATS } from '../cells/generations.ts';
import { formatCell, formatTai, makeTai, type Tai, taiParts } from '../cells/ids.ts';
import { ratOf } from '../cells/stations.ts';
import type { NetworkConfig } from '../policy/config.ts';
import { PROTOCOL_NAMES, PROTOCOLS } from '../policy/protocols.ts';
import { type Checked, type Problem, passed, refused } from '../problem.ts';
import { counted, listed } from '../words.ts';
import type { RowFault } from './csv-field.ts';
import { findHeader } from './csv-header.ts';
import type { ListedCell } from './csv-row.ts';
import { decodeFile } from './file-text.ts';
import { poolsByTai } from './network.ts';
import { atLine, type Rows, readRows, type Served } from './read-rows.ts';
import { joinServiceArea } from './service-areas.ts';
import { joinSharedCell, sharedCells } from './shared-cells.ts';
import { type Run, siteRuns } from './sites.ts';

/** A list whose every radius is below this was most likely written in kilometres. */
const SMALL_RADIUS_METRES = 100;

const TRACKING_AREAS_NAMED = 50;

type Join = (rows: readonly [ListedCell, ...ListedCell[]]) => ListedCell | RowFault;

/** Puts one row in the place of each group's first, with a warning on the first of all. */
function joined(read: Rows, groups: readonly number[][], join: Join, { code, message }: Problem): Rows {
  if (groups.length === 0) return read;
  const { rows, lines, problems, warnings } = read;
  for (const group of groups) {
    const first = group[0] as number;
    const one = join(group.map((i) => rows[i]) as [ListedCell, ...ListedCell[]]);
    if ('fault' in one) problems.push(atLine(lines[first] as number, one.fault));
    else rows[first] = { site: rows[first]?.site, ...one };
  }
  warnings.push({ code, message: `first on line ${lines[groups[0]?.[0] as number]}: ${message}` });
  const joinedAway = new Set(groups.flatMap((group) => group.slice(1)));
  const isKept = (_: unknown, i: number): boolean => !joinedAway.has(i);
  return { ...read, rows: rows.filter(isKept), lines: lines.filter(isKept) };
}

function withSharedCells(read: Rows, served: Served | undefined): Rows {
  const groups = sharedCells(read.rows);
  const isMarked = groups.every((group) => group.some((i) => read.rows[i]?.isPrimary));
  const under = isMarked
    ? 'the PLMN that is marked as primary'
    : 'the first PLMN that a pool serves; if that is not the first that the cell broadcasts, mark the right row with yes in a column primary';
  const message = `rows of several PLMNs are one shared cell (${counted(groups.length, 'such cell')}); each counts once, under ${under}`;
  return joined(read, groups, (rows) => joinSharedCell(rows, (tai) => served?.has(tai) ?? true), {
    code: 'shared-cell',
    message,
  });
}

/** Leaves one row for each 3G service area. */
function withServiceAreas(read: Rows): Rows {
  const indices = read.rows.keys().filter((i) => GENERATIONS[ratOf((read.rows[i] as CellRow).cell)].cell !== 'cell');
  const shared = [...Map.groupBy(indices, (i) => (read.rows[i] as CellRow).cell).values()].filter(
    ({ length }) => length > 1,
  );
  const message = `several 3G cells share a service area (${counted(shared.length, 'such area')}); each counts as one cell, and an alert for any part of it goes to the whole`;
  return joined(read, shared, joinServiceArea, { code: 'shared-service-area', message });
}

function duplicateCells({ rows, lines }: Rows, { cells }: CellTable): Problem[] {
  const repeated = new Set(cells.filter((cell, i) => cell === cells[i - 1]));
  if (repeated.size === 0) return [];
  const firstLines = new Map<bigint, number>();
  return rows.flatMap(({ cell }, i) => {
    if (!repeated.has(cell)) return [];
    const first = firstLines.get(cell);
    if (first === undefined) firstLines.set(cell, lines[i] as number);
    const { cellBits, cellCode, hasLocationAreas } = GENERATIONS[ratOf(cell)];
    const whole = hasLocationAreas ? `LAC and ${cellCode}` : `whole ${cellBits}-bit ${cellCode}`;
    const message = `cell ${formatCell(cell)} is also on line ${first}; give each cell one row, with its ${whole}`;
    return first === undefined ? [] : [atLine(lines[i] as number, { code: 'duplicate', message })];
  });
}

function servedBy(config: NetworkConfig): Served {
  const pools = new Map(config.pools.map((pool) => [pool.name, pool]));
  return new Map(Array.from(poolsByTai(config), ([tai, name]) => [tai, pools.get(name)]));
}

function whyUnserved(tai: Tai, count: number, served: Served): Problem {
  const { plmn, tac, rat } = taiParts(tai);
  const cells = count === 1 ? 'this cell' : `this cell and ${count - 1} more`;
  const { area, hasLocationAreas } = GENERATIONS[rat];
  const siblings = RATS.filter((one) => GENERATIONS[one].area === area && tac < 2 ** GENERATIONS[one].areaBits);
  const other = siblings.map((one) => served.get(makeTai(plmn, tac, one))).find(Boolean);
  const protocol = PROTOCOL_NAMES.find((name) => PROTOCOLS[name].rats[0] === rat);
  const lte = other ? 'an LTE pool' : 'a pool';
  const pool =
    rat === 'lte' ? lte : `a pool with ${hasLocationAreas ? '' : '"rat": "nr" or '}"protocol": "${protocol}"`;
  const remedy = `add it to the trackingAreas of ${pool} in network.json`;
  if (!other) {
    const message = `no pool serves ${area} ${formatTai(tai)}, so ${cells} could never be alerted; ${remedy}, or remove its rows`;
    return { code: 'unserved-cells', message };
  }
  const message = `${area} ${formatTai(tai)} is only in the ${other.rat.toUpperCase()} pool ${other.name}, which cannot reach ${rat.toUpperCase()} cells such as ${cells}; ${remedy}, or give the rows' radio in a column rat`;
  return { code: 'wrong-rat', message };
}

function unservedCells({ rows, lines }: Rows, served: Served): { total: Problem[]; each: Problem[] } {
  const unserved = [...rows.keys().filter((i) => !served.has((rows[i] as CellRow).tai))];
  const byTai = Map.groupBy(unserved, (i) => (rows[i] as CellRow).tai);
  const each = Array.from(byTai, ([tai, indices]) =>
    atLine(lines[indices[0] as number] as number, whyUnserved(tai, indices.length, served)),
  );
  const names = listed([...byTai.keys()].map(formatTai), TRACKING_AREAS_NAMED);
  const message = `no pool serves ${counted(unserved.length, 'cell')} in ${counted(byTai.size, 'tracking area')}: ${names}`;
  return { total: byTai.size > 1 ? [{ code: 'unserved-cells', message }] : [], each };
}

/** Without a `config` the rows are still checked, as far as they can be. */
export function readCells(
  bytes: Uint8Array,
  config: NetworkConfig | undefined,
): Checked<{ cells: CellTable; sites: Run<string>[] }> {
  // No alert rests on more than ASCII, so a legacy code page is no reason to refuse the list.
  const text = decodeFile(bytes);
  if (!text.ok) return text;
  const header = findHeader(text.value);
  if (!header.ok) return header;
  const served = config && servedBy(config);
  const read = withServiceAreas(withSharedCells(readRows(text.value, header.value, served, config), served));
  const table = makeCellTable(read.rows);
  const unserved = served ? unservedCells(read, served) : { total: [], each: [] };
  // The total comes first, as only the first problems of a file are shown.
  const problems = unserved.total.concat(read.problems, duplicateCells(read, table), unserved.each);
  const warnings = [...header.warnings, ...read.warnings];
  if (problems.length > 0) return { ok: false, problems, warnings };
  if (read.rows.length === 0)
    return { ...refused('no-cells', 'it has a header but no cells; add a row for each'), warnings };
  if (table.radius.every((radius) => radius < SMALL_RADIUS_METRES)) {
    const message = `every radius is under ${SMALL_RADIUS_METRES} metres; if they are kilometres, name the column radius_km`;
    warnings.push({ code: 'small-radii', message });
  }
  return passed({ cells: table, sites: siteRuns(read.rows) }, warnings);
}
