// Base stations. A cell's identity begins with that of its eNB or gNB, but does not say where that ends.
// That of a 2G or 3G cell names no base station, so such cells are told by their location area.
import { type CellSet, cellsOfEnb, lowerBound } from './cell-set.ts';
import { byRat, GENERATIONS } from './generations.ts';
import {
  areaCellParts,
  CELL_BITS,
  cellParts,
  ENB_BITS,
  type Enb,
  type EnbKind,
  enbOf,
  makeCell,
  type Plmn,
  type Rat,
  ratOfCell,
} from './ids.ts';

export interface Gnb {
  readonly plmn: Plmn;
  readonly id: number;
  /** The length of the identity, 22 to 32. */
  readonly bits: number;
}

export type Station = Enb | Gnb;

/** What a pool's cells are. */
export interface Radio {
  readonly rat: Rat;
  readonly gnbIdBits: number;
}

export const LTE_RADIO: Radio = { rat: 'lte', gnbIdBits: 24 };

export const STATION_NAMES = byRat((rat) => GENERATIONS[rat].station);

const NR_BIT = makeCell(0 as Plmn, 0, 'nr');

export function radioOf(pool: Partial<Radio> | undefined): Radio {
  return { rat: pool?.rat ?? LTE_RADIO.rat, gnbIdBits: pool?.gnbIdBits ?? LTE_RADIO.gnbIdBits };
}

export const ratOf = ratOfCell;

/** How many trailing bits of an identity tell apart the cells that one request must take together. */
export function localBits({ rat, gnbIdBits }: Radio, enbKind: EnbKind): number {
  return { gsm: 0, umts: 0, lte: CELL_BITS.lte - ENB_BITS[enbKind], nr: CELL_BITS.nr - gnbIdBits }[rat];
}

export function isGnb(station: Station): station is Gnb {
  return 'bits' in station;
}

/** Enough of a cell's eNB, gNB or location area to name it. */
export type StationId = Pick<Station, 'plmn' | 'id'>;

export function sameStation(a: StationId, b: StationId): boolean {
  return a.plmn === b.plmn && a.id === b.id && 'bits' in a === 'bits' in b;
}

export function gnbOf(cell: bigint, bits: number): Gnb {
  const { plmn, id } = cellParts(cell);
  return { plmn, id: Math.floor(id / 2 ** (CELL_BITS.nr - bits)), bits };
}

export function stationOf(cell: bigint, enbKind: EnbKind, { gnbIdBits }: Radio): StationId {
  const { plmn, lac, rat } = areaCellParts(cell);
  if (GENERATIONS[rat].hasLocationAreas) return { plmn, id: lac };
  return rat === 'nr' ? gnbOf(cell, gnbIdBits) : enbOf(cell, enbKind);
}

/** The first cell identity that a gNB can have, and the one after its last. */
export function gnbCellRange({ plmn, id, bits }: Gnb): [from: bigint, to: bigint] {
  const size = 2 ** (CELL_BITS.nr - bits);
  const from = makeCell(plmn, id * size, 'nr');
  return [from, from + BigInt(size)];
}

export function cellsOfStation(set: CellSet, station: Station): CellSet {
  if (!isGnb(station)) return cellsOfEnb(set, station);
  const [from, to] = gnbCellRange(station);
  return set.slice(lowerBound(set, from), lowerBound(set, to)) as CellSet;
}

export function cellsOfRat(set: CellSet, rat: Rat): CellSet {
  const isOwn = (cell: bigint): boolean => ratOf(cell) === rat;
  const [first, last] = [set[0], set.at(-1)];
  // The PLMN and the radio lead a cell's number, so all that lies between two cells of one PLMN and radio is too.
  const isOfOneKind = first !== undefined && first / NR_BIT === (last as bigint) / NR_BIT;
  return (isOfOneKind ? isOwn(first) : set.every(isOwn)) ? set : (set.filter(isOwn) as CellSet);
}

/** How many of some cells each radio has. */
export function countByRat(set: CellSet): Record<Rat, number> {
  const counts = byRat(() => 0);
  for (let from = 0; from < set.length; ) {
    const first = set[from] as bigint;
    const to = lowerBound(set, (first / NR_BIT + 1n) * NR_BIT);
    counts[ratOf(first)] += to - from;
    from = to;
  }
  return counts;
}
