// The revocation lists in force. One item names them all, so that a request needs one read; their serial numbers are blobs.

import type { BlobRef } from '../core/alert/alert.ts';
import { type Checked, passed } from '../core/problem.ts';
import { type ListHeader, type RevocationList, sameIssuer, succession } from '../core/trust/revocation.ts';
import { type Blobs, decodedBlobs } from './blobs.ts';
import { type Table, update } from './table.ts';

export interface Revocations {
  /** Puts a list in the place of its issuer's last, unless that one is newer. */
  import(list: RevocationList): Promise<Checked<'newer' | 'same'>>;
  current(): Promise<RevocationList[]>;
}

interface Item {
  readonly lists: readonly (ListHeader & { readonly serials: BlobRef })[];
}

const CURRENT = { pk: 'revocations', sk: 'current' };

export function revocations(table: Table, blobs: Blobs): Revocations {
  const serialSets = decodedBlobs(blobs, (bytes) => new Set<string>(JSON.parse(new TextDecoder().decode(bytes))), {
    maxBytes: 64 * 1024 * 1024,
    bytesOf: ({ size }) => 100 * size,
  });

  return {
    async import(list) {
      const serials = await blobs.put(Buffer.from(JSON.stringify([...list.serials])));
      let verdict: Checked<'newer' | 'same'> = passed('newer');
      await update<Item>(table, CURRENT, ({ lists } = { lists: [] }) => {
        const last = lists.find((other) => sameIssuer(other, list));
        verdict = succession(list, last);
        if (!verdict.ok || verdict.value === 'same') return undefined;
        return { lists: [...lists.filter((other) => other !== last), { ...list, serials }] };
      });
      return verdict;
    },

    async current() {
      const lists = (await table.get<Item>(CURRENT))?.value.lists ?? [];
      return Promise.all(lists.map(async (list) => ({ ...list, serials: await serialSets.get(list.serials) })));
    },
  };
}
