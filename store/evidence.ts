// The facts of a delivery. The newest are in the delivery itself, and so are stored with it or not at all, at the cost
// of no further write. Older ones move to pages in the audit table, which never change.
import { gunzipSync, gzipSync } from 'node:zlib';
import type { CellSet } from '../core/cells/cell-set.ts';
import { packCells, unpackCells } from '../core/cells/pack.ts';
import type { Delivery, EvidenceLog } from '../core/delivery/delivery.ts';
import type { Count, Entry } from '../core/evidence/facts.ts';
import type { Blobs } from './blobs.ts';
import type { CellSets } from './cell-sets.ts';
import type { Key, Table } from './table.ts';

export interface Evidence {
  /** The log of a stored delivery with more entries, for the next version of that delivery to hold. */
  extended(delivery: Delivery, entries: readonly Entry[]): Promise<EvidenceLog>;
  /** The oldest first. */
  read(delivery: Delivery): Promise<Entry[]>;
}

type Packed = EvidenceLog['recent'][number];

/** Every pass writes the recent entries again, so they are kept few. */
const PAGE_CHARACTERS = 8 * 1024;

const EMPTY: EvidenceLog = { pages: 0, recent: [] };

export function evidence(table: Table, sets: CellSets, blobs: Blobs): Evidence {
  const keyOf = ({ alertId, pool }: Delivery, page?: number): Key => ({
    pk: `evidence#${alertId}`,
    sk: `${pool}#${page?.toString().padStart(9, '0') ?? ''}`,
  });

  /** Counts can differ from cell to cell, so their sets go together, and not each in a blob of its own. */
  const withCounts = <A, B>(entry: Entry, change: (cells: A) => B): object => ({
    ...entry,
    facts: entry.facts.map((fact) =>
      fact.kind === 'stopped'
        ? {
            ...fact,
            counts: (fact.counts as readonly Count<unknown>[]).map((count) => ({
              ...count,
              cells: change(count.cells as A),
            })),
          }
        : fact,
    ),
  });

  async function pack(entry: Entry): Promise<Packed> {
    const json = await sets.stringify(
      withCounts(entry, (cells: CellSet) => Buffer.from(packCells(cells)).toString('base64')),
    );
    return json.length < PAGE_CHARACTERS ? json : blobs.put(gzipSync(json));
  }

  async function unpack(packed: Packed): Promise<Entry> {
    const json = typeof packed === 'string' ? packed : gunzipSync(await blobs.get(packed)).toString();
    const entry = await sets.parse<Entry>(json);
    return withCounts(entry, (cells: string) => unpackCells(Buffer.from(cells, 'base64'))) as Entry;
  }

  /** The first entries that fill a page. Whoever gets to write that page has the same ones, so no race can change it. */
  function pageIn(recent: readonly Packed[]): Packed[] {
    let size = 0;
    const last = recent.findIndex((packed) => {
      size += JSON.stringify(packed).length;
      return size >= PAGE_CHARACTERS;
    });
    return recent.slice(0, last + 1);
  }

  return {
    async extended(delivery, entries) {
      let { pages, recent } = delivery.evidence ?? EMPTY;
      const writes: Promise<unknown>[] = [];
      for (let page = pageIn(recent); page.length > 0; page = pageIn(recent)) {
        writes.push(table.put(keyOf(delivery, pages++), { page }, undefined));
        recent = recent.slice(page.length);
      }
      const [added, moved] = await Promise.all([Promise.all(entries.map(pack)), Promise.allSettled(writes)]);
      // No alert waits for the audit table. The next pass tries again.
      const log = moved.every(({ status }) => status === 'fulfilled')
        ? { pages, recent }
        : (delivery.evidence ?? EMPTY);
      return { pages: log.pages, recent: [...log.recent, ...added] };
    },

    async read(delivery) {
      const { pages, recent } = delivery.evidence ?? EMPTY;
      const { pk, sk: prefix } = keyOf(delivery);
      const rows = pages > 0 ? await table.query<{ page: Packed[] }>(pk, { prefix }) : [];
      if (rows.length < pages) throw new Error(`a page of the evidence of ${delivery.alertId} is missing`);
      return Promise.all([...rows.slice(0, pages).flatMap(({ value }) => value.page), ...recent].map(unpack));
    },
  };
}
