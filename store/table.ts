export interface Key {
  readonly pk: string;
  readonly sk: string;
}

/** A value as it was read, with the tag that a write needs in order to replace it. */
export interface Stored<T> {
  readonly value: T;
  readonly etag: string;
}

export interface Row<T> extends Stored<T> {
  readonly sk: string;
}

/** An item with all that another store needs in order to hold it. */
export interface Copy extends Key {
  readonly format: number;
  readonly value: object;
}

export interface Range<T = unknown> {
  readonly prefix?: string;
  readonly after?: string;
  readonly limit?: number;
  /** Saves the pages that follow, once it holds for the rows so far. More rows than it needs may come all the same. */
  readonly isEnough?: (rows: readonly Row<T>[]) => boolean;
}

/**
 * All that the system asks of a database: consistent reads, and conditional writes of one item.
 * A write that throws may still have been made.
 */
export interface Table {
  get<T>(key: Key): Promise<Stored<T> | undefined>;
  /** In the order of `sk`, over as many pages as it takes. */
  query<T>(pk: string, range?: Range<T>): Promise<Row<T>[]>;
  /** Writes only over `over`, or only where there is nothing when that is undefined. Nothing, if another got there first. */
  put<T extends object>(key: Key, value: T, over: Stored<unknown> | undefined): Promise<Stored<T> | undefined>;
  /** Writes over whatever is there, unless a later release wrote it. */
  overwrite<T extends object>(key: Key, value: T): Promise<void>;
  /** Sets attributes that no rule reads, unless the item has changed. It keeps its tag, so this makes no writer lose a race. */
  annotate(key: Key, attributes: object, over: Stored<unknown>): Promise<void>;
  /** Whether the item is gone: it stays if it has changed. */
  delete(key: Key, over: Stored<unknown>): Promise<boolean>;
  /** Keys from the table's index, newest first, each with its place in it. */
  list(list: string, limit: number, before?: string): Promise<(Key & { readonly place: string })[]>;
  /** For backups: a page of the whole table, in no order and no snapshot. `next` continues it. */
  scan(after?: Key): Promise<{ items: Copy[]; next?: Key }>;
  /** For restoring: writes an item in the format that it had, over whatever is there. */
  copy(item: Copy): Promise<void>;
}

const MAX_RACES = 50;

/** Changes an item, again if another writer came between. `change` returns undefined to leave it as it is. */
export async function update<T extends object>(
  table: Table,
  key: Key,
  change: (value: T | undefined) => T | undefined | Promise<T | undefined>,
): Promise<T | undefined> {
  for (let race = 0; race < MAX_RACES; race++) {
    const stored = await table.get<T>(key);
    const value = await change(stored?.value);
    if (value === undefined || (await table.put(key, value, stored))) return value;
  }
  throw new Error(`the item ${key.pk} ${key.sk} keeps changing`);
}
