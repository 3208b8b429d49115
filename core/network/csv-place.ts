// A row's place in the network: its radio, its area, its pool and its cell.

import type { CellRow } from '../cells/cell-table.ts';
import { GENERATIONS } from '../cells/generations.ts';
import {
  CELL_BITS,
  type CellId,
  formatTai,
  makeAreaCell,
  makeCell,
  makeTai,
  type Plmn,
  type Rat,
  TAC_BITS,
  type Tai,
} from '../cells/ids.ts';
import { STATION_NAMES } from '../cells/stations.ts';
import { quote } from '../problem.ts';
import { listed } from '../words.ts';
import { type Fields, fail, identity, type RowContext } from './csv-field.ts';
import { hasOwnName } from './csv-header.ts';
import { areaColumn, canMark, codeColumn, identityColumns, onlyLocal, ratsOfRow } from './csv-identity.ts';
import { readPlmns } from './csv-plmn.ts';
import { partsOf } from './network.ts';

function readIdentity(field: Fields, rat: 'lte' | 'nr', tai: Tai, { header, stationBits }: RowContext): number {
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

interface Place {
  readonly rat: Rat;
  /** Of the cell's identity. That of its area is another where a cell is shared, and reached through a guest's pool. */
  readonly plmn: Plmn;
  readonly code: number;
  readonly area: Tai;
}

function placeAs(rat: Rat, field: Fields, context: RowContext, bits = TAC_BITS[rat]): Place {
  const code = identity(field, areaColumn(rat, field, context.header), bits);
  const plmns = readPlmns(field, code, rat, context);
  const [primary] = plmns;
  const served = plmns.find((plmn) => context.served.has(makeTai(plmn, code, rat))) ?? primary;
  return { rat, plmn: GENERATIONS[rat].hasLocationAreas ? served : primary, code, area: makeTai(served, code, rat) };
}

/** Each part of the area that a pool serves. */
function partsServed({ rat, area }: Place, { served }: RowContext): Tai[] {
  if (GENERATIONS[rat].hasLocationAreas) return partsOf(area, served);
  return served.has(area) ? [area] : [];
}

/** Where a row does not give its radio, the pool that serves its area does. */
function readPlace(field: Fields, context: RowContext): Place {
  const rats = ratsOfRow(field);
  if ('fault' in rats) fail(rats.fault);
  const [likeliest, ...others] = rats;
  if (!others.some((rat) => context.settled.has(rat))) return placeAs(likeliest, field, context);
  const served = [likeliest, ...others.filter((rat) => context.settled.has(rat))]
    .map((rat) => placeAs(rat, field, context, TAC_BITS.nr))
    .filter((place) => place.code < 2 ** TAC_BITS[place.rat] && partsServed(place, context).length > 0);
  const named = served.find((place) => partOfPool(place, field, context) !== undefined);
  const unmarked = served.filter(({ rat }) => likeliest !== 'lte' || rat === 'lte' || !canMark(rat, context.header));
  if (!named && unmarked.length > 1) {
    const radios = unmarked.map(({ rat }) => rat.toUpperCase()).join(' and ');
    fail(`${radios} pools serve an area ${formatTai((unmarked[0] as Place).area)}; say which is meant in a column rat`);
  }
  return named ?? unmarked[0] ?? served[0] ?? placeAs(likeliest, field, context);
}

function partOfPool(place: Place, field: Fields, context: RowContext): Tai | undefined {
  return partsServed(place, context).find((part) => context.served.get(part)?.name === field('pool'));
}

/** The row's area, or the part of it that the row's pool serves. One that no pool serves is reported later. */
function readArea(place: Place, field: Fields, context: RowContext): Tai {
  const { area, hasLocationAreas } = GENERATIONS[place.rat];
  const parts = partsServed(place, context);
  const named = field('pool');
  if (parts.length === 0 || (parts.length === 1 && named === '')) return place.area;
  const part = partOfPool(place, field, context);
  if (part !== undefined) return part;
  const pools = listed(parts.map((one) => context.served.get(one)?.name ?? ''));
  const where = `${area} ${formatTai(place.area)}`;
  if (named === '') fail(`${where} is split among the pools ${pools}; name this cell's in a column pool`);
  const message = `pool ${quote(named)} does not serve ${where}, which is in ${pools}`;
  if (hasLocationAreas) fail(`${message}; mend the name, or add the area to that pool`);
  context.warn({ code: 'other-pool', message: `${message}; the tracking area counts` });
  return place.area;
}

function readCell({ rat, plmn, code, area }: Place, field: Fields, context: RowContext): CellId {
  if (rat === 'lte' || rat === 'nr') return makeCell(plmn, readIdentity(field, rat, area, context), rat);
  const column = codeColumn(rat, field, context.header);
  return makeAreaCell(plmn, code, identity(field, column, CELL_BITS[rat] - TAC_BITS[rat]), rat);
}

export function readCellAndArea(field: Fields, context: RowContext): Pick<CellRow, 'cell' | 'tai'> {
  const place = readPlace(field, context);
  return { tai: readArea(place, field, context), cell: readCell(place, field, context) };
}
