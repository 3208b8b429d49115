// The identities of TS 23.003, each packed into one number so that large lists fit typed arrays.

export type Rat = 'lte' | 'nr';

/** A PLMN identity as the three octets of TS 24.008: 293-41 is 0x92f314, and 310-410 is 0x130014. */
export type Plmn = number & { readonly brand: 'Plmn' };

/** A tracking area: 24 bits of PLMN, one bit set for 5GS, 24 bits of TAC. */
export type Tai = number & { readonly brand: 'Tai' };

/** A cell: 24 bits of PLMN, one bit set for NR, 36 bits of cell identity (LTE uses the lower 28). */
export type CellId = bigint & { readonly brand: 'CellId' };

/** How many leading bits of a cell's 28 each kind of eNB identity has (TS 36.413, 9.2.1.37). */
export const ENB_BITS = { macro: 20, home: 28, shortMacro: 18, longMacro: 21 } as const;

export type EnbKind = keyof typeof ENB_BITS;

export interface Enb {
  readonly plmn: Plmn;
  readonly kind: EnbKind;
  readonly id: number;
}

export const CELL_BITS = { lte: 28, nr: 36 } as const;
export const TAC_BITS = { lte: 16, nr: 24 } as const;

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
  return (plmn * 2 ** 25 + (rat === 'nr' ? 2 ** 24 : 0) + tac) as Tai;
}

export function taiParts(tai: Tai): { plmn: Plmn; tac: number; rat: Rat } {
  return { plmn: Math.floor(tai / 2 ** 25) as Plmn, tac: tai % 2 ** 24, rat: tai % 2 ** 25 >= 2 ** 24 ? 'nr' : 'lte' };
}

/** Reads `MCC-MNC-TAC`. */
export function parseTai(text: string, rat: Rat = 'lte'): Tai | undefined {
  const parts = parseId(text, TAC_BITS[rat]);
  return parts && makeTai(...parts, rat);
}

export function formatTai(tai: Tai): string {
  const { plmn, tac } = taiParts(tai);
  return `${formatPlmn(plmn)}-${tac}`;
}

export function makeCell(plmn: Plmn, id: number, rat: Rat = 'lte'): CellId {
  return ((BigInt(plmn) << 37n) | (rat === 'nr' ? 1n << 36n : 0n) | BigInt(id)) as CellId;
}

/** Takes a plain `bigint`, which is what a typed array of cells yields. */
export function cellParts(cell: bigint): { plmn: Plmn; id: number; rat: Rat } {
  return {
    plmn: Number(cell >> 37n) as Plmn,
    id: Number(BigInt.asUintN(36, cell)),
    rat: (cell >> 36n) & 1n ? 'nr' : 'lte',
  };
}

/** Reads `MCC-MNC-ECI`. */
export function parseCell(text: string, rat: Rat = 'lte'): CellId | undefined {
  const parts = parseId(text, CELL_BITS[rat]);
  return parts && makeCell(...parts, rat);
}

export function formatCell(cell: bigint): string {
  const { plmn, id } = cellParts(cell);
  return `${formatPlmn(plmn)}-${id}`;
}

/** Reads `MCC-MNC-ID`. */
export function parseEnb(text: string, kind: EnbKind = 'macro'): Enb | undefined {
  const parts = parseId(text, ENB_BITS[kind]);
  return parts && { plmn: parts[0], kind, id: parts[1] };
}

/** A gNB is written in the same way. */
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
