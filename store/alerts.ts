// Alerts, and the markers that name the open ones.
import type { Alert } from '../core/alert/alert.ts';
import type { Entry } from '../core/alert/format-1.ts';
import { digest } from '../core/digest.ts';
import { type Overview, overviewOf } from '../core/status/overview.ts';
import { type AlertStatus, statusOf } from '../core/status/status.ts';
import { isoTime } from '../core/words.ts';
import { OVERVIEW } from './schema.ts';
import type { Stored, Table } from './table.ts';

/** Written before its alert, and removed only when every delivery has ended. */
export interface Marker {
  readonly alertId: string;
  readonly touchedAt: number;
  /** Where to look for the codes of an attempt that died before it stored the alert. */
  readonly messageIds: readonly number[];
}

export interface Alerts {
  entry(id: string): Promise<Stored<Entry> | undefined>;
  alert(id: string): Promise<Alert | undefined>;
  /** For an alert, this is the commit. */
  put(id: string, entry: Entry, over: Stored<Entry> | undefined): Promise<boolean>;
  /** Brings the plain attributes of an alert's item up to date, unless the status is of an older revision. */
  describe(status: AlertStatus): Promise<void>;
  /** Newest first, from an index that lags. `next` continues the list. With `senders`, only their alerts. */
  list(limit: number, before?: string, senders?: readonly string[]): Promise<{ ids: string[]; next?: string }>;
  mark(marker: Marker): Promise<void>;
  markers(): Promise<Stored<Marker>[]>;
  /** Leaves a marker that has been touched since it was read. */
  unmark(marker: Stored<Marker>): Promise<boolean>;
}

const ENTRY = 'entry#';
const OPEN = 'open';
const LIST = 'alerts';
const FILTERED_BATCH = 2000;

/** The index holds only keys, so an alert's sender is part of its place in it. */
const tagOf = (sender: string): string => digest(sender).slice(0, 16);

/** Where an alert stands in the list. As `before`, it continues the list after that alert. */
export function placeOf({ receivedAt, id, sender }: Alert): string {
  return `${isoTime(receivedAt)}_${id}_${tagOf(sender)}`;
}

type Item = Entry & Partial<Overview> & { readonly list?: string; readonly listedAt?: string };

export function alerts(table: Table): Alerts {
  const keyOf = (id: string): { pk: string; sk: string } => ({ pk: ENTRY + id, sk: '-' });

  async function entry(id: string): Promise<Stored<Entry> | undefined> {
    const stored = await table.get<Item>(keyOf(id));
    if (!stored) return undefined;
    const value = { ...stored.value };
    for (const name of ['list', 'listedAt', ...OVERVIEW] as const) delete value[name];
    return { value, etag: stored.etag };
  }

  return {
    entry,

    async alert(id) {
      const value = (await entry(id))?.value;
      return value?.kind === 'alert' ? value : undefined;
    },

    async put(id, value, over) {
      const item: Item =
        value.kind === 'alert'
          ? {
              ...value,
              ...overviewOf(statusOf(value, [], value.revisedAt)),
              list: LIST,
              listedAt: placeOf(value),
            }
          : value;
      return (await table.put(keyOf(id), item, over)) !== undefined;
    },

    async describe(status) {
      const stored = await table.get<Item>(keyOf(status.id));
      if (stored?.value.kind !== 'alert' || stored.value.revision !== status.revision) return;
      const overview = overviewOf(status);
      if (OVERVIEW.some((name) => stored.value[name] !== overview[name]))
        await table.annotate(keyOf(status.id), overview, stored);
    },

    async list(limit, before, senders) {
      const tags = senders?.map(tagOf);
      const batch = tags ? FILTERED_BATCH : limit + 1;
      const keys: Awaited<ReturnType<Table['list']>> = [];
      for (let from = before; keys.length <= limit; ) {
        const found = await table.list(LIST, batch, from);
        keys.push(...found.filter(({ place }) => tags?.some((tag) => place.endsWith(tag)) ?? true));
        if (found.length < batch) break;
        from = found.at(-1)?.place;
      }
      const page = keys.slice(0, limit);
      return {
        ids: page.map(({ pk }) => pk.slice(ENTRY.length)),
        next: keys.length > limit ? page.at(-1)?.place : undefined,
      };
    },

    mark: (marker) => table.overwrite({ pk: OPEN, sk: marker.alertId }, marker),
    markers: () => table.query<Marker>(OPEN),
    unmark: (marker) => table.delete({ pk: OPEN, sk: marker.value.alertId }, marker),
  };
}
