// Removes the blobs of archived alerts, but none that anything else names: equal bytes are stored once.
//
// A writer may come to need such a blob at any moment. So one is first listed as unused, and removed only if a search a
// day later still finds no use, and nobody has written it since. Writers trust their memory of a blob for less than that.
import { gunzipSync } from 'node:zlib';
import { chunksUnder } from '../blobs.ts';
import { FORMAT } from '../format.ts';
import { TABLES, type TableName } from '../schema.ts';
import { shelf } from '../shelf.ts';
import type { Backend } from '../store.ts';
import type { Copy, Table } from '../table.ts';
import { itemsOf } from './backup.ts';

interface Unused {
  readonly since: number;
  /** The tags of its chunks, which any write changes. */
  readonly tags: readonly string[];
}

/** A little under a day, so that a daily run finds it due. */
const WAIT_MS = 23 * 3_600_000;
const DIGEST = /(?<![0-9a-f])[0-9a-f]{32}(?![0-9a-f])/g;

/** All that looks like a digest. It knows no item's shape, and to find too much only keeps a blob. */
export function* digestsIn(value: unknown): Generator<string> {
  if (typeof value === 'string') yield* value.match(DIGEST) ?? [];
  else if (value instanceof Uint8Array) yield* digestsIn(textOf(value));
  else if (typeof value === 'object' && value !== null)
    for (const inner of Object.values(value)) yield* digestsIn(inner);
}

function textOf(bytes: Uint8Array): string {
  try {
    return gunzipSync(bytes).toString('latin1');
  } catch {
    return Buffer.from(bytes).toString('latin1');
  }
}

/** The chunks of these blobs, and of those that they name. It adds those to `digests`. */
export async function* blobsBehind(digests: Set<string>, table: Table): AsyncGenerator<Copy> {
  for (const digest of digests) {
    const chunks = await chunksUnder(digest, table);
    if (chunks.length === 0) continue;
    for (const named of digestsIn(Buffer.concat(chunks.map(({ value }) => value.bytes)))) digests.add(named);
    yield* chunks.map((chunk) => ({ ...chunk, format: FORMAT }));
  }
}

/** Lists those of `digests` that nothing names any more, and removes what an earlier run has listed. */
export async function releaseBlobs(
  digests: ReadonlySet<string>,
  tables: Backend['tables'],
  now: number,
): Promise<void> {
  const list = shelf<Unused>(tables.state, 'unused-blobs');
  const due = (await list.all()).filter(({ value }) => now - value.since >= WAIT_MS);
  if (digests.size + due.length === 0) return;
  const used = await digestsInUse(tables);

  for (const listed of due) {
    const chunks = used.has(listed.id) ? [] : await chunksUnder(listed.id, tables.blobs);
    const isUntouched = chunks.every(({ etag }) => listed.value.tags.includes(etag));
    // The first goes last, as the others are found through it.
    if (isUntouched) for (const { pk, sk, ...chunk } of chunks.reverse()) await tables.blobs.delete({ pk, sk }, chunk);
    await list.remove(listed.id, listed);
  }
  for (const digest of [...digests].filter((one) => !used.has(one))) {
    const tags = (await chunksUnder(digest, tables.blobs)).map(({ etag }) => etag);
    if (tags.length > 0) await list.put(digest, { since: now, tags }, await list.get(digest));
  }
}

async function digestsInUse(tables: Backend['tables']): Promise<Set<string>> {
  const used = new Set<string>();
  for (const name of (Object.keys(TABLES) as TableName[]).filter((one) => one !== 'blobs')) {
    for await (const { value } of itemsOf(tables[name])) for (const digest of digestsIn(value)) used.add(digest);
  }
  for await (const _ of blobsBehind(used, tables.blobs));
  return used;
}
