import { readFileSync } from 'node:fs';
import { makeCell, parseCell, parsePlmn, parseTai } from '../../../core/cells/ids.ts';

export const plmn = parsePlmn('293-41');
export const hex = (text) => new Uint8Array(Buffer.from(text.replaceAll(/\s/g, ''), 'hex'));
export const toHex = (bytes) => Buffer.from(bytes).toString('hex');
export const tai = (tac, rat = 'lte') => parseTai(`293-41-${tac}`, rat);
export const lte = (...ids) => BigInt64Array.from(ids, (id) => makeCell(plmn, id));
export const nr = (...ids) => BigInt64Array.from(ids, (id) => makeCell(plmn, id, 'nr'));
export const run = (count, first, rat = 'lte') =>
  BigInt64Array.from({ length: count }, (_, i) => makeCell(plmn, first + i, rat));
export const reference = { messageId: 4371, serial: 16400 };

const file = (name) => readFileSync(new URL(`../../data/sbcap/${name}`, import.meta.url));

// From the notation of vectors.json to our values. It uses nothing of the codec.
const cells = (json, rat) =>
  Array.isArray(json) ? BigInt64Array.from(json, (text) => parseCell(text, rat)) : run(json.count, json.first, rat);
const tais = (json, rat) => json.map((text) => parseTai(text, rat));
const number = (text) => Number.parseInt(text, 16);
const node = (json) => ({ ...json, plmn: parsePlmn(json.plmn) });
const reported = (json, rat) =>
  json[0]?.cell
    ? {
        cells: BigInt64Array.from(json, ({ cell }) => parseCell(cell, rat)),
        broadcasts: Uint16Array.from(json, ({ broadcasts }) => broadcasts),
      }
    : { cells: cells(json, rat) };
const areas = (json) => ({
  ...(json.cells && reported(json.cells)),
  ...(json.nrCells && reported(json.nrCells, 'nr')),
  ...(json.tais && { tais: json.tais.map((each) => ({ tai: parseTai(each.tai), ...reported(each.cells) })) }),
  ...(json.emergencyAreas && {
    emergencyAreas: json.emergencyAreas.map((each) => ({ id: number(each.id), ...reported(each.cells) })),
  }),
});
const warningArea = (json) => ({
  ...(json.cells && { cells: cells(json.cells) }),
  ...(json.nrCells && { nrCells: cells(json.nrCells, 'nr') }),
  ...(json.tais && { tais: tais(json.tais) }),
  ...(json.emergencyAreas && { emergencyAreas: json.emergencyAreas.map(number) }),
});

const NOTATIONS = [
  [[14, 22, 31], tais],
  [[34, 39, 45], (json) => tais(json, 'nr')],
  [[15, 35], warningArea],
  [[16, 19, 46], hex],
  [[18], number],
  [[23, 25, 40, 41], areas],
  [[28, 37], node],
  [[29], (json) => json.map(node)],
  [[30, 33], cells],
  [[43, 44], (json) => cells(json, 'nr')],
  [[32], (json) => json.map(number)],
  [[36], (json) => ({ gnb: node(json) })],
  [[42], (json) => json.map((each) => ({ gnb: node(each) }))],
];

function ie({ id, criticality, value }) {
  if (value.raw) return { id, criticality, raw: hex(value.raw) };
  const convert = NOTATIONS.find(([ids]) => ids.includes(id))?.[1];
  return { id, criticality, value: convert ? convert(value) : value };
}

// Erlang was handed each PLMN as octets, and those for "310-410" are in NAS's order. In SBc-AP they say 310-041, as tshark agrees.
const listed = JSON.parse(file('vectors.json').toString().replaceAll('"310-410-', '"310-041-'));

export const vectors = listed.map((json) => ({
  name: json.name,
  bytes: json.file ? new Uint8Array(file(json.file)) : hex(json.hex),
  pdu: {
    kind: json.kind,
    procedure: json.procedure,
    criticality: json.criticality,
    ies: json.ies.map(ie),
    extensions: (json.extensions ?? []).map(ie),
  },
}));

export const vector = (name) => vectors.find((each) => each.name === name);

/** The same value with its typed arrays as text, which Vitest compares far faster. */
export function flat(value) {
  if (ArrayBuffer.isView(value)) {
    return `${value.constructor.name} ${Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('hex')}`;
  }
  if (Array.isArray(value)) return value.map(flat);
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, flat(each)]));
}

/**
 * A Broadcast Cancelled Area List as a later release might send it, written out bit by bit: cells 256001 to 256003, with
 * 3, 4 and 5 broadcasts, and something unknown at every level.
 */
export const EXTENDED_CANCELLED_LIST = hex(`
  c8 0002
  f0 92f314 003e8010  0000 03e7 40 01aa  0280 01bb  0003  0001 03e6 40 01cc 03e5 40 02dddd  01 01ee
  00 92f314 003e8020  0004
  20 92f314 003e803 0 10 01ff  0005
  0000 03e4 40 0111  01 0122`);
