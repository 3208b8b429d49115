// Alerts, and the markers that name the open ones.
import type { Alert } from '../core/alert/alert.ts';
import type { Entry } from '../core/alert/format-1.ts';
import { digest } from '../core/digest.ts';
import { type Overview, overviewOf } from '../core/status/overview.ts';
import { type AlertStatus, statusOf } from '../core/status/status.ts';
import { isoTime } from '../core/words.ts';
import { OVERVIEW } from './schema.ts';
import type { Key, Row, Stored, Table } from './table.ts';

/** Written before its alert, and removed only when every delivery has ended. */
export interface Marker {
  readonly alertId: string;
  readonly touchedAt: number;
  /** Where to look for the codes of an attempt that died before it stored the alert. */
  readonly messageIds: readonly number[];
  /** The revision that its writer was about to store, if any. */
  readonly revision?: number;
  /** Only while it is set aside. */
  readonly asideUntil?: number;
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
  /** Takes it out of `markers`, so that an alert that is off air costs nothing while it waits to be closed. */
  setAside(marker: Stored<Marker>, until: number): Promise<void>;
  /** Those that were set aside until before `now`, or the first thousand or so. */
  dueMarkers(now: number): Promise<Stored<Marker>[]>;
  putBack(marker: Stored<Marker>): Promise<void>;
}

const ENTRY = 'entry#';
const OPEN = 'open';
const ASIDE = 'aside';
const DUE_AT_ONCE = 1000;
const LIST = 'alerts';
const FILTERED_BATCH = 2000;

/** The index holds only keys, so an alert's sender is part of its place in it. */
const tagOf = (sender: string): string => digest(sender).slice(0, 16);

/** Where an alert stands in the list. As `before`, it continues the list after that alert. */
export function placeOf({ receivedAt, id, sender }: Alert): string {
  return `${isoTime(receivedAt)}_${id}_${tagOf(sender)}`;
}

function markerKey({ alertId, asideUntil }: Marker): Key {
  return asideUntil === undefined ? { pk: OPEN, sk: alertId } : { pk: ASIDE, sk: `${isoTime(asideUntil)}_${alertId}` };
}

type Item = Entry & Partial<Overview> & { readonly list?: string; readonly listedAt?: string };

export function alerts(table: Table): Alerts {
  const keyOf = (id: string): { pk: string; sk: string } => ({ pk: ENTRY + id, sk: '-' });

  const unmark: Alerts['unmark'] = (marker) => table.delete(markerKey(marker.value), marker);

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

    mark: (marker) => table.overwrite(markerKey(marker), marker),
    markers: () => table.query<Marker>(OPEN),
    unmark,

    async setAside(marker, asideUntil) {
      const aside = { ...marker.value, asideUntil };
      await table.overwrite(markerKey(aside), aside);
      await unmark(marker);
    },

    async dueMarkers(now) {
      const isDue = ({ value }: Stored<Marker>): boolean => (value.asideUntil ?? 0) < now;
      const due: Row<Marker>[] = [];
      // In growing pages, as most of them are not due.
      for (let limit = 10; due.length < DUE_AT_ONCE; limit *= 2) {
        const page = (await table.query<Marker>(ASIDE, { after: due.at(-1)?.sk, limit })).filter(isDue);
        due.push(...page);
        if (page.length < limit) break;
      }
      return due;
    },

    async putBack(marker) {
      const { asideUntil: _, ...open } = marker.value;
      await table.put(markerKey(open), open, undefined);
      await unmark(marker);
    },
  };
}
