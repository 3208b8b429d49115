// The identities of TS 23.003, each packed into one number so that large lists fit typed arrays.
import { byRat, GENERATIONS, type Rat } from './generations.ts';

export type { Rat };

/** A PLMN identity as the three octets of TS 24.008: 293-41 is 0x92f314, and 310-410 is 0x130014. */
export type Plmn = number & { readonly brand: 'Plmn' };

/**
 * A tracking area or a location area: two bits for 2G and 3G, 24 bits of PLMN, one bit set for 5GS, 24 bits of TAC.
 * A LAC takes the lower 16 of those. The rest number its parts, where it is split among pools.
 */
export type Tai = number & { readonly brand: 'Tai' };

/**
 * A cell or a 3G service area: two bits for 2G and 3G, 24 bits of PLMN, one bit set for NR, 36 bits of identity.
 * LTE uses the lower 28 of those, and 2G and 3G the lower 32: the LAC, then the CI or SAC.
 */
export type CellId = bigint & { readonly brand: 'CellId' };

/** How many leading bits of a cell's 28 each kind of eNB identity has (TS 36.413, 9.2.1.37). */
export const ENB_BITS = { macro: 20, home: 28, shortMacro: 18, longMacro: 21 } as const;

export type EnbKind = keyof typeof ENB_BITS;

export interface Enb {
  readonly plmn: Plmn;
  readonly kind: EnbKind;
  readonly id: number;
}

export const CELL_BITS = byRat((rat) => GENERATIONS[rat].cellBits);
export const TAC_BITS = byRat((rat) => GENERATIONS[rat].areaBits);

/** How many pools may share a location area. */
export const MOST_PARTS = 256;

/** By the two bits above the PLMN and the one below it. Cells and areas are stored with these, so none may change. */
const RAT_OF_BITS: readonly Rat[] = ['lte', 'nr', 'gsm', 'gsm', 'umts', 'umts'];
const CELL_MARKS = { lte: 0n, nr: 1n << 36n, gsm: 1n << 61n, umts: 2n << 61n } as const;
const AREA_MARKS = { lte: 0, nr: 2 ** 24, gsm: 2 ** 49, umts: 2 * 2 ** 49 } as const;

/** One more than the highest LAC, CI or SAC. */
const CODES = 2 ** 16;

const FILLER = 'f';

export function parsePlmn(text: string): Plmn | undefined {
  if (!/^\d{3}-\d{2,3}$/.test(text)) return undefined;
  const [c1, c2, c3, , n1, n2, n3 = FILLER] = text;
  return Number.parseInt(`${c2}${c1}${n3}${c3}${n2}${n1}`, 16) as Plmn;
}

export function formatPlmn(plmn: Plmn): string {
  const [c2, c1, n3, c3, n2, n1] = plmn.toString(16).padStart(6, '0');
  return `${c1}${c2}${c3}-${n1}${n2}${n3 === FILLER ? '' : n3}`;
}

function parseId(text: string, bits: number): [Plmn, number] | undefined {
  const [, prefix = '', digits] = /^(\d{3}-\d{2,3})-(\d{1,11})$/.exec(text) ?? [];
  const plmn = parsePlmn(prefix);
  return plmn !== undefined && Number(digits) < 2 ** bits ? [plmn, Number(digits)] : undefined;
}

export function makeTai(plmn: Plmn, tac: number, rat: Rat = 'lte'): Tai {
  return (AREA_MARKS[rat] + plmn * 2 ** 25 + tac) as Tai;
}

/** Part `n` of a location area that is split among pools. Part 0 is the area's own number. */
export function partOfArea(area: Tai, n: number): Tai {
  return (area + n * CODES) as Tai;
}

/** For a location area, `tac` is its LAC, whichever part of it this is. */
export function taiParts(tai: Tai): { plmn: Plmn; tac: number; rat: Rat } {
  const rat = RAT_OF_BITS[2 * Math.floor(tai / 2 ** 49) + (Math.floor(tai / 2 ** 24) % 2)] as Rat;
  return {
    plmn: (Math.floor(tai / 2 ** 25) % 2 ** 24) as Plmn,
    tac: tai % (tai < AREA_MARKS.gsm ? 2 ** 24 : CODES),
    rat,
  };
}

/** Reads `MCC-MNC-TAC`, or `MCC-MNC-LAC`. */
export function parseTai(text: string, rat: Rat = 'lte'): Tai | undefined {
  const parts = parseId(text, TAC_BITS[rat]);
  return parts && makeTai(...parts, rat);
}

export function formatTai(tai: Tai): string {
  const { plmn, tac } = taiParts(tai);
  return `${formatPlmn(plmn)}-${tac}`;
}

export function makeCell(plmn: Plmn, id: number, rat: Rat = 'lte'): CellId {
  return (CELL_MARKS[rat] | (BigInt(plmn) << 37n) | BigInt(id)) as CellId;
}

/** A 2G cell by its CI, or a 3G service area by its SAC. */
export function makeAreaCell(plmn: Plmn, lac: number, code: number, rat: Rat): CellId {
  return makeCell(plmn, lac * CODES + code, rat);
}

export function ratOfCell(cell: bigint): Rat {
  if (cell >= CELL_MARKS.gsm) return cell >= CELL_MARKS.umts ? 'umts' : 'gsm';
  return cell & CELL_MARKS.nr ? 'nr' : 'lte';
}

/** Takes a plain `bigint`, which is what a typed array of cells yields. */
export function cellParts(cell: bigint): { plmn: Plmn; id: number; rat: Rat } {
  return {
    plmn: Number(BigInt.asUintN(24, cell >> 37n)) as Plmn,
    id: Number(BigInt.asUintN(36, cell)),
    rat: ratOfCell(cell),
  };
}

/** Of a 2G cell or a 3G service area. `code` is the CI or the SAC. */
export function areaCellParts(cell: bigint): { plmn: Plmn; lac: number; code: number; rat: Rat } {
  const { plmn, id, rat } = cellParts(cell);
  return { plmn, lac: Math.floor(id / CODES), code: id % CODES, rat };
}

/** Reads `gsm:MCC-MNC-LAC-CI`, `umts:MCC-MNC-LAC-SAC`, or `MCC-MNC-ECI`, which `rat` may say is an NCI. */
export function parseCell(text: string, rat: Rat = 'lte'): CellId | undefined {
  const [, named, area = '', code] = /^(gsm|umts):(.+)-(\d{1,5})$/.exec(text) ?? [];
  if (named) {
    const parts = parseId(area, TAC_BITS[named as Rat]);
    return parts && Number(code) < CODES ? makeAreaCell(...parts, Number(code), named as Rat) : undefined;
  }
  const parts = GENERATIONS[rat].hasLocationAreas ? undefined : parseId(text, CELL_BITS[rat]);
  return parts && makeCell(...parts, rat);
}

export function formatCell(cell: bigint): string {
  const { plmn, id, rat } = cellParts(cell);
  if (!GENERATIONS[rat].hasLocationAreas) return `${formatPlmn(plmn)}-${id}`;
  return `${rat}:${formatPlmn(plmn)}-${Math.floor(id / CODES)}-${id % CODES}`;
}

/** Reads `MCC-MNC-ID`. */
export function parseEnb(text: string, kind: EnbKind = 'macro'): Enb | undefined {
  const parts = parseId(text, ENB_BITS[kind]);
  return parts && { plmn: parts[0], kind, id: parts[1] };
}

/** A gNB or a location area is written in the same way. */
export function formatEnb(enb: Pick<Enb, 'plmn' | 'id'>): string {
  return `${formatPlmn(enb.plmn)}-${enb.id}`;
}

/** The eNB of an LTE cell. A cell identity does not say which kind it belongs to. */
export function enbOf(cell: bigint, kind: EnbKind = 'macro'): Enb {
  const { plmn, id } = cellParts(cell);
  return { plmn, kind, id: Math.floor(id / 2 ** (CELL_BITS.lte - ENB_BITS[kind])) };
}

/** The first cell identity that an eNB can have, and the one after its last. */
export function cellRangeOf(enb: Enb): [from: CellId, to: CellId] {
  const size = 2 ** (CELL_BITS.lte - ENB_BITS[enb.kind]);
  return [makeCell(enb.plmn, enb.id * size), makeCell(enb.plmn, (enb.id + 1) * size)];
}
