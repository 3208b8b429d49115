// Lists of cells: the only values large enough for speed to matter. They pass straight between the wire and the two
// 32-bit halves of each CellId, with no object or bigint for a cell.
//
// On the wire a cell is: flags, padding, PLMN (3 octets), identity (3½ octets, or 4½ for NR) and, in a list of
// cancelled cells, padding and a count (2 octets). Without a count, the next cell's flags fill the half octet.
import { CELL_BITS, cellParts, formatCell, type Rat } from '../../core/cells/ids.ts';
import { plmnFromWire, plmnToWire, RAT_NAMES } from './identities.ts';
import {
  DecodeError,
  FRAGMENT,
  type Reader,
  readAligned,
  readBits,
  readFragments,
  readWhole,
  skipAdditions,
} from './reader.ts';
import { field, mapped, type Part, type PerType, skipIeExtensions } from './types.ts';
import { checkSize, reserve, type Writer, writeFragments, writeWhole } from './writer.ts';

export interface ScheduledCells {
  readonly cells: BigInt64Array;
}

export interface CancelledCells {
  readonly cells: BigInt64Array;
  /** How often each of `cells` had broadcast the message. */
  readonly broadcasts: Uint16Array;
}

interface Layout {
  readonly rat: Rat;
  /** Whether each cell is inside a SEQUENCE of its own, which has two more flags. */
  readonly wrapped: boolean;
  /** Whether each cell is followed by its number of broadcasts. */
  readonly counted: boolean;
}

const ITEM_ADDITIONS = 8;
const ITEM_EXTENSIONS = 4;
const CELL_ADDITIONS = 2;
const CELL_EXTENSIONS = 1;

/** Where a CellId's lower half lies depends on the processor. */
const LOW = new Uint32Array(BigInt64Array.of(1n).buffer).indexOf(1);
const HIGH = 1 - LOW;
/** The upper half has the PLMN, then this bit, then the top four bits of an NR identity. */
const NR_BIT = 0x10;
const PLMN_SHIFT = 5;

const NO_COUNTS = new Uint16Array(0);

function halvesOf(cells: BigInt64Array): Int32Array {
  return new Int32Array(cells.buffer, cells.byteOffset, cells.length * 2);
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** The octets of a cell's PLMN, if it is a cell of this radio. */
function plmnOctetsOf(cell: bigint, rat: Rat): number {
  const parts = cellParts(cell);
  const octets = plmnToWire(parts.plmn);
  if (parts.rat === rat && parts.id < 2 ** CELL_BITS[rat]) return octets;
  throw new RangeError(`it takes only ${RAT_NAMES[rat]} cells, and ${formatCell(cell)} is not one`);
}

/** The octets of a cell with its PLMN, and from one cell to the next. */
function sizesOf({ rat, counted }: Layout): { size: number; stride: number } {
  const size = rat === 'nr' ? 8 : 7;
  return { size, stride: counted ? size + 3 : size };
}

function writeRun(writer: Writer, layout: Layout, cells: BigInt64Array, broadcasts: Uint16Array): void {
  if (cells.length === 0) return;
  const { rat, counted } = layout;
  const { size, stride } = sizesOf(layout);
  const view = viewOf(writer.bytes);
  const halves = halvesOf(cells);
  const spare = rat === 'nr' ? 0 : 0xf0000000;
  let at = writer.bit / 8 + 1;
  let plmn = 0;
  let checked = ~(halves[HIGH] as number);
  for (let i = 0, count = cells.length; i < count; i++, at += stride) {
    const high = halves[2 * i + HIGH] as number;
    const low = halves[2 * i + LOW] as number;
    // Neighbours nearly always share their upper half, which then needs no second check.
    if (high !== checked || low & spare) plmn = plmnOctetsOf(cells[i] as bigint, rat);
    checked = high;
    view.setInt32(at, (plmn << 8) | ((high & 0xf) << 4) | (low >>> 28));
    view.setInt32(at + size - 4, low << 4);
    if (counted) view.setUint16(at + size, broadcasts[i] as number);
  }
  writer.bit = at * 8 - (counted ? 8 : 4);
}

/** Reads the cell whose PLMN is at `at`, and those after it for as long as nothing lies between. Returns how many. */
function readPlain(view: DataView, at: number, layout: Layout, into: CancelledCells, from: number, to: number): number {
  const { size, stride } = sizesOf(layout);
  const { counted } = layout;
  const nr = layout.rat === 'nr';
  const { broadcasts } = into;
  const halves = halvesOf(into.cells);
  const plmn = view.getInt32(at) >>> 8;
  const upper = (plmnFromWire(plmn) << PLMN_SHIFT) | (nr ? NR_BIT : 0);
  const flags = (layout.wrapped ? 0xf : 0xc) << (counted ? 4 : 0);
  let i = from;
  do {
    const head = view.getInt32(at);
    if (head >>> 8 !== plmn) break;
    const low = view.getInt32(at + size - 4) >>> 4;
    halves[2 * i + HIGH] = nr ? upper | ((head >>> 4) & 0xf) : upper;
    halves[2 * i + LOW] = nr ? (head << 28) | low : low;
    if (counted) broadcasts[i] = view.getUint16(at + size);
    at += stride;
  } while (++i < to && (view.getUint8(at - 1) & flags) === 0);
  return i - from;
}

/** Fills `into` from `from` up to `to`. */
function readRun(reader: Reader, layout: Layout, into: CancelledCells, from: number, to: number): void {
  const { size, stride } = sizesOf(layout);
  const view = viewOf(reader.bytes);
  for (let i = from; i < to; ) {
    const flags = readBits(reader, layout.wrapped ? 4 : 2);
    needCells(reader, layout, to - i);
    const at = Math.ceil(reader.bit / 8);
    const count = readPlain(view, at, layout, into, i, flags === 0 ? to : i + 1);
    i += count;
    reader.bit = (at + (count - 1) * stride + size) * 8 - 4;
    if (flags & CELL_EXTENSIONS) skipIeExtensions(reader);
    if (flags & CELL_ADDITIONS) skipAdditions(reader);
    if (layout.counted) into.broadcasts[i - 1] = readAligned(reader, 16);
    if (flags & ITEM_EXTENSIONS) skipIeExtensions(reader);
    if (flags & ITEM_ADDITIONS) skipAdditions(reader);
  }
}

/** The most cells that the rest of the bytes could hold. No flags follow the last count. */
function roomFor({ bytes, bit }: Reader, layout: Layout): number {
  return Math.floor((bytes.length - Math.ceil(bit / 8) + (layout.counted ? 1 : 0)) / sizesOf(layout).stride);
}

function needCells(reader: Reader, layout: Layout, count: number): void {
  if (count > roomFor(reader, layout)) throw new DecodeError('it is cut short');
}

function blankList({ counted }: Layout, count: number): CancelledCells {
  return { cells: new BigInt64Array(count), broadcasts: counted ? new Uint16Array(count) : NO_COUNTS };
}

function readBounded(reader: Reader, layout: Layout, max: number): CancelledCells {
  const count = readWhole(reader, 1, max);
  needCells(reader, layout, count);
  const list = blankList(layout, count);
  readRun(reader, layout, list, 0, count);
  return list;
}

function readFragmented(reader: Reader, layout: Layout, max: number): CancelledCells {
  const list = blankList(layout, roomFor(reader, layout));
  let total = 0;
  readFragments(reader, (count) => {
    readRun(reader, layout, list, total, total + count);
    total += count;
  });
  if (total < 1 || total > max) throw new DecodeError(`it has ${total} cells and must have 1 to ${max}`);
  return { cells: list.cells.subarray(0, total), broadcasts: list.broadcasts.subarray(0, total) };
}

function listType(layout: Layout, max: number): PerType<CancelledCells> {
  // PER treats a bound of 64K or more as none, and then cuts the list itself into fragments.
  const bounded = max < 65536;
  return {
    write(writer, { cells, broadcasts = NO_COUNTS }) {
      checkSize(cells.length, 1, max, 'cells');
      if (layout.counted) checkSize(broadcasts.length, cells.length, cells.length, 'numbers of broadcasts');
      // With the lengths, and the octet of flags that follows each.
      reserve(writer, cells.length * sizesOf(layout).stride + 4 * Math.ceil(cells.length / FRAGMENT + 1));
      const writeSome = (from: number, to: number): void =>
        writeRun(writer, layout, cells.subarray(from, to), broadcasts.subarray(from, to));
      if (bounded) {
        writeWhole(writer, cells.length, 1, max);
        writeSome(0, cells.length);
      } else writeFragments(writer, cells.length, writeSome);
    },
    read: (reader) => (bounded ? readBounded : readFragmented)(reader, layout, max),
  };
}

function uncounted(layout: Layout, max: number): PerType<BigInt64Array> {
  return mapped(
    listType(layout, max),
    ({ cells }) => cells,
    (cells) => ({ cells, broadcasts: NO_COUNTS }),
  );
}

/** A list of EUTRAN-CGI or NR-CGI. `max` is at least 256 in every list, so the first cell starts on an octet. */
export function cellList(rat: Rat, max: number): PerType<BigInt64Array> {
  return uncounted({ rat, wrapped: false, counted: false }, max);
}

export function scheduledCells(rat: Rat, max: number): Part<ScheduledCells> {
  return field('cells', uncounted({ rat, wrapped: true, counted: false }, max));
}

export function cancelledCells(rat: Rat, max: number): Part<CancelledCells> {
  return { key: 'cells', ...listType({ rat, wrapped: true, counted: true }, max) };
}
