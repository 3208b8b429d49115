import type { Stored, Table } from './table.ts';

/** Few enough items of one kind to be read all at once. */
export interface Shelf<T> {
  get(id: string): Promise<Stored<T> | undefined>;
  all(): Promise<(Stored<T> & { readonly id: string })[]>;
  /** Nothing, if another got there first. */
  put(id: string, value: T, over: Stored<T> | undefined): Promise<Stored<T> | undefined>;
  /** Whether it is gone: it stays if it has changed. */
  remove(id: string, over: Stored<T>): Promise<boolean>;
}

export function shelf<T extends object>(table: Table, pk: string): Shelf<T> {
  return {
    get: (sk) => table.get<T>({ pk, sk }),
    all: async () => (await table.query<T>(pk)).map(({ sk, value, etag }) => ({ id: sk, value, etag })),
    put: (sk, value, over) => table.put({ pk, sk }, value, over),
    remove: (sk, over) => table.delete({ pk, sk }, over),
  };
}
