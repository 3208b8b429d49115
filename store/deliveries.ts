import { gunzipSync, gzipSync } from 'node:zlib';
import type { BlobRef } from '../core/alert/alert.ts';
import { storedSize } from '../core/alert/size.ts';
import type { Delivery } from '../core/delivery/delivery.ts';
import type { DeliverySummary } from '../core/delivery/summary.ts';
import type { Blobs } from './blobs.ts';
import type { CellSets } from './cell-sets.ts';
import { upgraded, upgradedSummary } from './format-1-delivery.ts';
import type { Key, Stored, Table } from './table.ts';

export interface StoredDelivery extends Stored<Delivery> {
  readonly summary: DeliverySummary;
  readonly json: string;
}

export interface Deliveries {
  get(alertId: string, pool: string): Promise<StoredDelivery | undefined>;
  /** False if another connector wrote first. Writes nothing when nothing has changed. */
  put(delivery: Delivery, summary: DeliverySummary, over: StoredDelivery | undefined): Promise<boolean>;
  summaries(alertId: string): Promise<DeliverySummary[]>;
}

interface Item {
  readonly summary: DeliverySummary;
  readonly json: string;
}

/** A delivery grows for as long as Updates come and its pool confirms no Stop. It must still be able to take a Cancel. */
interface PackedItem {
  /** The item as gzipped JSON. */
  readonly packed: BlobRef;
}

/** Under DynamoDB's 400 KB for an item. */
const MAX_ITEM_BYTES = 300 * 1024;

export function deliveries(table: Table, sets: CellSets, blobs: Blobs): Deliveries {
  const keyOf = (alertId: string, pool: string): Key => ({ pk: `delivery#${alertId}`, sk: pool });
  const fitted = async (item: Item): Promise<Item | PackedItem> =>
    storedSize(item) <= MAX_ITEM_BYTES
      ? item
      : { packed: await blobs.put(gzipSync(JSON.stringify(item)), MAX_ITEM_BYTES) };
  const opened = async (item: Item | PackedItem): Promise<Item> =>
    'packed' in item ? JSON.parse(gunzipSync(await blobs.get(item.packed)).toString()) : item;

  return {
    async get(alertId, pool) {
      const stored = await table.get<Item | PackedItem>(keyOf(alertId, pool));
      if (!stored) return undefined;
      const item = await opened(stored.value);
      return { ...item, etag: stored.etag, value: upgraded(await sets.parse<Delivery>(item.json)) };
    },

    async put(delivery, summary, over) {
      const json = await sets.stringify(delivery);
      if (json === over?.json) return true;
      const item = await fitted({ summary, json });
      return (await table.put(keyOf(delivery.alertId, delivery.pool), item, over)) !== undefined;
    },

    async summaries(alertId) {
      const rows = await table.query<Item | PackedItem>(keyOf(alertId, '').pk);
      return Promise.all(rows.map(async ({ value }) => upgradedSummary((await opened(value)).summary)));
    },
  };
}
