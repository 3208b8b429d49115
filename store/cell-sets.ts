// Sets of cells as blobs. No item holds one cell, and none grows with the network.
import { LRUCache } from 'lru-cache';
import type { BlobRef } from '../core/alert/alert.ts';
import { type CellSet, NO_CELLS } from '../core/cells/cell-set.ts';
import { packCells, packRoster, unpackCells, unpackRoster } from '../core/cells/pack.ts';
import { packPart, unpackPart } from '../core/cells/pack-part.ts';
import type { Roster } from '../core/cells/roster.ts';
import { type Blobs, decodedBlobs, type PendingWrites } from './blobs.ts';

/** About a town's cells. */
export const INLINE_BYTES = 1024;

/** The most that the inline sets of one record may take together. */
const INLINE_BUDGET = 32 * 1024;

/** A set of fewer cells is packed by itself, which costs no pass over a roster. */
const SMALL_SET = 64;

/** Each holds what is being worked on now: a few regions. An older alert's cells are read again in milliseconds. */
const CACHE_BYTES = 12 * 1024 * 1024;

/** A small set takes several times its bytes and is soon unpacked again, so a cache holds at most 512. */
const LEAST_CHARGE = CACHE_BYTES / 512;

export interface CellSets {
  putRoster(roster: Roster, inlineBytes?: number, pending?: PendingWrites): Promise<BlobRef>;
  getRoster(ref: BlobRef): Promise<Roster>;
  /** Loads rosters and holds them in memory, in the place of those of the last call. */
  keep(refs: readonly BlobRef[]): Promise<void>;
  /** A record as JSON, with a reference in the place of each set and roster that it holds. */
  stringify(record: object): Promise<string>;
  parse<T>(json: string): Promise<T>;
}

/** How a set stands in the JSON: by its place in the list of references. */
type Placeholder = { readonly $cells: number | null } | { readonly $roster: number } | { readonly $cellsOf: number };

/** `partOf` is the digest of a roster in the same list. */
type Listed = Omit<BlobRef, 'inline'> & {
  readonly inline?: string;
  readonly isRoster: boolean;
  readonly partOf?: string;
};

interface StoredSet {
  readonly ref: BlobRef;
  /** The digest of the roster that it is packed as a part of. */
  readonly whole?: string;
}

/** Rosters by their digests. */
type Wholes = ReadonlyMap<string, Roster>;

export function cellSets(blobs: Blobs): CellSets {
  // Sets are never changed in place, so one that was stored or loaded need not be packed again.
  const rosterRefs = new WeakMap<Roster, BlobRef>();
  const storedSets = new WeakMap<CellSet, StoredSet>();
  const rosterOfCells = new WeakMap<CellSet, Roster>();
  const sets = new LRUCache<string, CellSet>({
    maxSize: CACHE_BYTES,
    sizeCalculation: (set) => Math.max(set.byteLength, LEAST_CHARGE),
  });
  let kept: Wholes = new Map();

  const know = (roster: Roster, ref: BlobRef): Roster => {
    rosterRefs.set(roster, detached(ref));
    if (roster.cells.length > 0) rosterOfCells.set(roster.cells, roster);
    return roster;
  };
  const rosters = decodedBlobs(blobs, (bytes, ref) => know(unpackRoster(bytes), ref), {
    maxBytes: CACHE_BYTES,
    bytesOf: ({ cells }) => Math.max(2.5 * cells.byteLength, LEAST_CHARGE),
  });
  const getRoster = async (ref: BlobRef): Promise<Roster> => kept.get(ref.digest) ?? rosters.get(ref);

  const fits = (ref: BlobRef | undefined, inlineBytes: number): ref is BlobRef =>
    ref !== undefined && (!ref.inline || ref.size <= inlineBytes);

  async function putRoster(roster: Roster, inlineBytes = INLINE_BYTES, pending?: PendingWrites): Promise<BlobRef> {
    const known = rosterRefs.get(roster);
    if (fits(known, inlineBytes)) return known;
    const ref = await blobs.put(packRoster(roster), inlineBytes, pending);
    rosters.remember(ref, know(roster, ref));
    return ref;
  }

  function remember(set: CellSet, stored: StoredSet): CellSet {
    storedSets.set(set, { ...stored, ref: detached(stored.ref) });
    sets.set(cacheKey(stored), set);
    return set;
  }

  async function putSet(set: CellSet, wholes: Wholes, inlineBytes: number): Promise<StoredSet> {
    const known = storedSets.get(set);
    if (fits(known?.ref, inlineBytes) && (known.whole === undefined || wholes.has(known.whole))) return known;
    const { bytes, whole } = pack(set, wholes);
    const stored = { ref: await blobs.put(bytes, inlineBytes), whole };
    remember(set, stored);
    return stored;
  }

  async function getSet(stored: StoredSet, wholes: Wholes): Promise<CellSet> {
    const { ref, whole } = stored;
    const unpack = (bytes: Uint8Array): CellSet =>
      whole === undefined ? unpackCells(bytes) : unpackPart(bytes, wholes.get(whole) as Roster);
    return remember(sets.get(cacheKey(stored)) ?? unpack(await blobs.get(ref)), stored);
  }

  const load = async (refs: readonly BlobRef[]): Promise<Wholes> =>
    new Map(await Promise.all(refs.map(async (ref) => [ref.digest, await getRoster(ref)] as const)));

  return {
    putRoster,
    getRoster,

    async keep(refs) {
      kept = await load(refs);
    },

    async stringify(record) {
      const parts: (Roster | CellSet)[] = [];
      const place = (part: Roster | CellSet): number =>
        parts.includes(part) ? parts.indexOf(part) : parts.push(part) - 1;
      const body = JSON.stringify(record, (_key, value: unknown): Placeholder | unknown => {
        if (isRoster(value)) return { $roster: place(value) };
        if (!(value instanceof BigInt64Array)) return value;
        const roster = rosterOfCells.get(value as CellSet);
        return roster ? { $cellsOf: place(roster) } : { $cells: value.length > 0 ? place(value as CellSet) : null };
      });
      const inlineBytes = Math.min(INLINE_BYTES, INLINE_BUDGET / parts.length);
      const wholes = new Map<string, Roster>();
      for (const roster of parts.filter(isRoster)) {
        const known = rosterRefs.get(roster);
        if (known) wholes.set(known.digest, roster);
      }
      const listed = parts.map(async (part): Promise<Listed> => {
        const { ref, whole }: StoredSet = isRoster(part)
          ? { ref: await putRoster(part, inlineBytes) }
          : await putSet(part, wholes, inlineBytes);
        const inline = ref.inline && Buffer.from(ref.inline).toString('base64');
        return { digest: ref.digest, size: ref.size, isRoster: isRoster(part), inline, partOf: whole };
      });
      return `{"sets":${JSON.stringify(await Promise.all(listed))},"record":${body}}`;
    },

    async parse<T>(json: string) {
      const { sets: listed, record } = JSON.parse(json) as { sets: Listed[]; record: unknown };
      const wholes = await load(listed.filter((entry) => entry.isRoster).map(refOf));
      const parts = await Promise.all(
        listed.map((entry) =>
          entry.isRoster ? wholes.get(entry.digest) : getSet({ ref: refOf(entry), whole: entry.partOf }, wholes),
        ),
      );
      return revive(record, parts) as T;
    },
  };
}

/** Decoded base64 lies in one of Node's shared slabs, and whoever keeps a few bytes of it keeps all 64 KB. */
function detached(ref: BlobRef): BlobRef {
  return ref.inline ? { ...ref, inline: new Uint8Array(ref.inline) } : ref;
}

/** Puts the sets in their places. A reviver would do, but makes JSON.parse several times slower. */
function revive(value: unknown, parts: readonly (Roster | CellSet | undefined)[]): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => revive(item, parts));
  const placeholder = value as Placeholder;
  if ('$cells' in placeholder) return placeholder.$cells === null ? NO_CELLS : parts[placeholder.$cells];
  if ('$roster' in placeholder) return parts[placeholder.$roster];
  if ('$cellsOf' in placeholder) return (parts[placeholder.$cellsOf] as Roster).cells;
  const fields = value as Record<string, unknown>;
  for (const name in fields) fields[name] = revive(fields[name], parts);
  return fields;
}

function cacheKey({ ref, whole = '' }: StoredSet): string {
  return `${ref.digest}/${whole}`;
}

function pack(set: CellSet, wholes: Wholes): { bytes: Uint8Array; whole?: string } {
  for (const [whole, roster] of set.length < SMALL_SET ? [] : wholes) {
    const bytes = packPart(set, roster);
    if (bytes) return { bytes, whole };
  }
  return { bytes: packCells(set) };
}

function refOf({ digest, size, inline }: Listed): BlobRef {
  return { digest, size, ...(inline !== undefined && { inline: Buffer.from(inline, 'base64') }) };
}

function isRoster(value: unknown): value is Roster {
  return typeof value === 'object' && value !== null && 'tais' in value && value.tais instanceof Float64Array;
}
