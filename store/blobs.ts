// Immutable bytes, named by their digest and cut into chunks. They are written before any item that points to them.
import { LRUCache } from 'lru-cache';
import type { BlobRef } from '../core/alert/alert.ts';
import { digest } from '../core/digest.ts';
import type { Key, Row, Stored, Table } from './table.ts';

/** Under DynamoDB's 400 KB for an item. */
const CHUNK_BYTES = 300 * 1024;

/** Well under the time for which an unused blob is kept before an archiving removes it. */
const KNOWN_WRITTEN_MS = 3_600_000;

interface Chunk {
  readonly bytes: Uint8Array;
}

/** Writes that are under way. All must have ended before any item that points to their blobs is written. */
export type PendingWrites = Promise<unknown>[];

export interface Blobs {
  /**
   * Up to `inlineBytes` stay in the reference itself, which saves a round trip at each end.
   * With `pending`, it adds the write to those and does not wait for it.
   */
  put(bytes: Uint8Array, inlineBytes?: number, pending?: PendingWrites): Promise<BlobRef>;
  get(ref: BlobRef): Promise<Uint8Array>;
}

// A partition takes 1,000 KB of writes a second, so each chunk has its own.
const keyOf = (digest: string, i: number): Key => ({ pk: i ? `${digest}#${i}` : digest, sk: String(i) });

export function blobs(table: Table): Blobs {
  // With `max` it would allocate all its room at once, which takes milliseconds of a cold start.
  const writtenAt = new LRUCache<string, number>({ maxSize: 10_000, sizeCalculation: () => 1 });
  const chunksOf = ({ digest, size }: BlobRef): Key[] =>
    Array.from({ length: Math.ceil(size / CHUNK_BYTES) }, (_, i) => keyOf(digest, i));
  // Format 1 kept them all under the digest.
  const chunkAt = async (key: Key, { digest }: BlobRef): Promise<Stored<Chunk> | undefined> =>
    (await table.get<Chunk>(key)) ?? (key.pk === digest ? undefined : table.get<Chunk>({ ...key, pk: digest }));
  const underWay = new Map<string, { readonly bytes: Uint8Array }>();

  async function write(bytes: Uint8Array, ref: BlobRef): Promise<void> {
    const now = Date.now();
    const chunk = (i: number): Chunk => ({ bytes: bytes.subarray(i * CHUNK_BYTES, (i + 1) * CHUNK_BYTES) });
    await Promise.all(chunksOf(ref).map((key, i) => table.overwrite(key, chunk(i))));
    writtenAt.set(ref.digest, now);
  }

  return {
    async put(bytes, inlineBytes = 0, pending = undefined) {
      const ref = { digest: digest(bytes), size: bytes.length };
      if (bytes.length <= inlineBytes) return { ...ref, inline: bytes };
      if (Date.now() - (writtenAt.get(ref.digest) ?? -Infinity) < KNOWN_WRITTEN_MS) return ref;
      const written = write(bytes, ref);
      if (!pending) return written.then(() => ref);
      const entry = { bytes };
      const forget = (): unknown => underWay.get(ref.digest) === entry && underWay.delete(ref.digest);
      underWay.set(ref.digest, entry);
      written.then(forget, forget);
      pending.push(written);
      return ref;
    },

    async get(ref) {
      const known = ref.inline ?? underWay.get(ref.digest)?.bytes;
      if (known) return known;
      const chunks = await Promise.all(chunksOf(ref).map((key) => chunkAt(key, ref)));
      const bytes = Buffer.concat(chunks.flatMap((chunk) => (chunk ? [chunk.value.bytes] : [])));
      if (digest(bytes) !== ref.digest) throw new Error(`the blob ${ref.digest} is missing or damaged`);
      return bytes;
    },
  };
}

/** The items of a blob whose size is not known, in order. None, if there is no such blob. */
export async function chunksUnder(digest: string, table: Table): Promise<(Key & Row<Chunk>)[]> {
  const rows = (await table.query<Chunk>(digest)).sort((a, b) => Number(a.sk) - Number(b.sk));
  const chunks = rows.map((row) => ({ ...row, pk: digest }));
  while (chunks.at(-1)?.value.bytes.length === CHUNK_BYTES) {
    const key = keyOf(digest, chunks.length);
    const next = await table.get<Chunk>(key);
    if (!next) break;
    chunks.push({ ...next, ...key });
  }
  return chunks;
}

/** Reads blobs through a cache of what they decode to. Many who ask at once share one read. */
export function decodedBlobs<T extends object>(
  source: Blobs,
  decode: (bytes: Uint8Array, ref: BlobRef) => T,
  cache: { readonly maxBytes: number; readonly bytesOf: (value: T) => number },
): { get(ref: BlobRef): Promise<T>; remember(ref: BlobRef, value: T): void } {
  const values = new LRUCache<string, T, BlobRef>({
    maxSize: cache.maxBytes,
    sizeCalculation: (value) => cache.bytesOf(value) + 256,
    ignoreFetchAbort: true,
    fetchMethod: async (_digest, _stale, { context }) => decode(await source.get(context), context),
  });
  return {
    get: (ref) => values.forceFetch(ref.digest, { context: ref }),
    remember(ref, value) {
      if (!values.has(ref.digest)) values.set(ref.digest, value);
    },
  };
}
