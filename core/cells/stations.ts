// Base stations of either radio. A cell's identity begins with that of its eNB or gNB, but does not say where that ends.
import { type CellSet, cellsOfEnb, lowerBound } from './cell-set.ts';
import { CELL_BITS, cellParts, type Enb, type EnbKind, enbOf, makeCell, type Plmn, type Rat } from './ids.ts';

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

export const STATION_NAMES = { lte: 'eNB', nr: 'gNB' } as const;

const NR_BIT = makeCell(0 as Plmn, 0, 'nr');

export function radioOf(pool: Partial<Radio> | undefined): Radio {
  return { rat: pool?.rat ?? LTE_RADIO.rat, gnbIdBits: pool?.gnbIdBits ?? LTE_RADIO.gnbIdBits };
}

export function ratOf(cell: bigint): Rat {
  return cell & NR_BIT ? 'nr' : 'lte';
}

export function isGnb(station: Station): station is Gnb {
  return 'bits' in station;
}

export function sameStation(a: Station, b: Station): boolean {
  return a.plmn === b.plmn && a.id === b.id && isGnb(a) === isGnb(b);
}

export function gnbOf(cell: bigint, bits: number): Gnb {
  const { plmn, id } = cellParts(cell);
  return { plmn, id: Math.floor(id / 2 ** (CELL_BITS.nr - bits)), bits };
}

export function stationOf(cell: bigint, enbKind: EnbKind, { gnbIdBits }: Radio): Station {
  return ratOf(cell) === 'nr' ? gnbOf(cell, gnbIdBits) : enbOf(cell, enbKind);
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
  // The PLMN and then the radio lead a cell's number, so all that lies between two cells of one PLMN and radio is too.
  const isOfOneKind = first !== undefined && first / NR_BIT === (last as bigint) / NR_BIT;
  return (isOfOneKind ? isOwn(first) : set.every(isOwn)) ? set : (set.filter(isOwn) as CellSet);
}
