// How PLMNs, tracking areas and base stations are encoded.
import {
  ENB_BITS,
  type Enb,
  makeTai,
  type Plmn,
  type Rat,
  TAC_BITS,
  type Tai,
  taiParts,
} from '../../core/cells/ids.ts';
import type { Gnb } from '../../core/cells/stations.ts';
import {
  DecodeError,
  readAddedIndex,
  readAligned,
  readAll,
  readBits,
  readFlag,
  readOpen,
  readWhole,
} from './reader.ts';
import {
  bits,
  choice,
  closedSequence,
  field,
  LATER_ALTERNATIVE,
  mapped,
  type Part,
  type PerType,
  sequence,
} from './types.ts';
import { writeAligned, writeBits, writeFlag, writeOpen, writeWhole } from './writer.ts';

export type RanNode = { readonly gnb: Gnb } | { readonly ngEnb: Enb };

export const RAT_NAMES = { gsm: '2G', umts: '3G', lte: 'LTE', nr: '5G' } as const;

/** TBCD has only decimal digits, but for the filler of an MNC that has two. */
function checkDigits(octets: number, Failure: new (message: string) => Error): void {
  const digits = octets.toString(16).padStart(6, '0');
  if (!/^\d\d[\df]\d\d\d$/.test(digits)) throw new Failure(`0x${digits} is not a PLMN identity`);
}

const hasFiller = (octets: number): boolean => (octets & 0xf000) === 0xf000;

/**
 * An MME hands these octets on to its eNBs, so the digits run as in S1AP (TS 36.413, 9.2.3.8): in order, with any filler
 * before the MNC. 310-410 is 13 40 01, where NAS and a `Plmn` have 13 00 14.
 */
export function plmnToWire(plmn: number): number {
  checkDigits(plmn, RangeError);
  if (hasFiller(plmn)) return plmn;
  return (plmn & 0xff0f00) | ((plmn & 0xf) << 12) | ((plmn & 0xf000) >> 8) | ((plmn & 0xf0) >> 4);
}

export function plmnFromWire(octets: number): Plmn {
  checkDigits(octets, DecodeError);
  if (hasFiller(octets)) return octets as Plmn;
  return ((octets & 0xff0f00) | ((octets & 0xf0) << 8) | ((octets & 0xf) << 4) | ((octets & 0xf000) >> 12)) as Plmn;
}

export const PLMN = field('plmn', mapped(bits(24), plmnFromWire, plmnToWire));

/** SBc-AP's has no `...`, and NGAP's has. */
export function taiType(rat: Rat, sequenceOf = closedSequence): PerType<Tai> {
  return mapped(
    sequenceOf(PLMN, field('tac', bits(TAC_BITS[rat]))),
    ({ plmn, tac }) => makeTai(plmn, tac, rat),
    (tai) => {
      const parts = taiParts(tai);
      if (parts.rat !== rat) throw new RangeError(`it takes only ${RAT_NAMES[rat]} tracking areas`);
      return parts;
    },
  );
}

export const TAI: PerType<Tai> = taiType('lte');
export const TAI_5GS: PerType<Tai> = taiType('nr');

const ROOT_KINDS = ['macro', 'home'] as const;
const ADDED_KINDS = ['shortMacro', 'longMacro'] as const;

/** The one CHOICE with alternatives after its `...`, which travel as open types. */
const ENB_ID: Part<Omit<Enb, 'plmn'>> = {
  key: 'id',
  write(writer, { kind, id }) {
    const added = kind === 'shortMacro' || kind === 'longMacro';
    writeFlag(writer, added);
    if (added) {
      writeBits(writer, ADDED_KINDS.indexOf(kind), 7);
      writeOpen(writer, () => writeBits(writer, id, ENB_BITS[kind]));
    } else {
      writeBits(writer, ROOT_KINDS.indexOf(kind), 1);
      writeAligned(writer, id, ENB_BITS[kind]);
    }
  },
  read(reader) {
    if (!readFlag(reader)) {
      const kind = ROOT_KINDS[readFlag(reader) ? 1 : 0];
      return { kind, id: readAligned(reader, ENB_BITS[kind]) };
    }
    const kind = ADDED_KINDS[readAddedIndex(reader)];
    if (!kind) throw new DecodeError(LATER_ALTERNATIVE);
    return { kind, id: readAll(readOpen(reader), (inner) => readBits(inner, ENB_BITS[kind])) };
  },
};

/** A CHOICE with one alternative, a BIT STRING (SIZE (22..32)). */
const GNB_ID: Part<Omit<Gnb, 'plmn'>> = {
  key: 'id',
  write(writer, gnb) {
    writeFlag(writer, false);
    writeWhole(writer, gnb.bits, 22, 32);
    writeAligned(writer, gnb.id, gnb.bits);
  },
  read(reader) {
    if (readFlag(reader)) throw new DecodeError(LATER_ALTERNATIVE);
    const size = readWhole(reader, 22, 32);
    return { id: readAligned(reader, size), bits: size };
  },
};

export const ENB: PerType<Enb> = sequence(PLMN, ENB_ID);
export const GNB: PerType<Gnb> = sequence(PLMN, GNB_ID);
export const RAN_NODE: PerType<RanNode> = choice(field('gnb', GNB), field('ngEnb', ENB));
