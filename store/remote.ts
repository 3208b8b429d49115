// The tables of a one-process host, reached through its `POST /store`. An import can then do its heavy work on the
// operator's machine, as it does for AWS, with no way of its own to the database.
import * as z from 'zod';
import { FORMAT } from './format.ts';
import { mapValues, TABLES, type TableName } from './schema.ts';
import type { Backend } from './store.ts';
import type { Table } from './table.ts';
import { fromJsonValue, toJsonValue } from './value-json.ts';

const readable = z.enum(['alerts', 'state', 'network', 'blobs']);
const writable = z.enum(['network', 'blobs']);
const key = z.object({ pk: z.string().min(1).max(1024), sk: z.string().min(1).max(1024) });
const value = z.record(z.string(), z.unknown());
const range = z.object({ prefix: z.string(), after: z.string(), limit: z.int().positive() }).partial();

/** What an import or a backup may ask. */
export const tableCallSchema = z.discriminatedUnion('call', [
  z.object({ call: z.literal('get'), table: readable, key }),
  z.object({ call: z.literal('query'), table: readable, pk: key.shape.pk, range: range.optional() }),
  z.object({ call: z.literal('scan'), table: z.enum(Object.keys(TABLES) as [TableName]), after: key.optional() }),
  z.object({ call: z.literal('put'), table: writable, key, value, etag: z.string().optional() }),
  z.object({ call: z.literal('overwrite'), table: writable, key, value }),
]);

export type TableCall = z.infer<typeof tableCallSchema>;

/** The host's end. Gives JSON. */
export async function answerCall(asked: TableCall, tables: Backend['tables']): Promise<object> {
  const table = tables[asked.table];
  if (asked.call === 'get') return { result: toJsonValue(await table.get(asked.key)) ?? null };
  if (asked.call === 'query') return { result: toJsonValue(await table.query(asked.pk, asked.range)) };
  if (asked.call === 'scan') return { result: toJsonValue(await table.scan(asked.after)) };
  const item = fromJsonValue(asked.value) as object;
  if (asked.call === 'overwrite') return table.overwrite(asked.key, item).then(() => ({ result: null }));
  const over = asked.etag === undefined ? undefined : { etag: asked.etag, value: undefined };
  return { result: toJsonValue(await table.put(asked.key, item, over)) ?? null };
}

/**
 * The command's end. `ask` posts the JSON, and gives that of the reply. Only a backup may scan, so that a restore or an
 * archive, which would go on to write, ends before it has begun.
 */
export function remoteBackend(ask: (json: object) => Promise<{ result?: unknown }>, isBackup = false): Backend {
  const barred = (): Promise<never> => Promise.reject(new Error('this needs the database itself; give --database'));
  const queue = { send: barred, receive: barred };
  const tables = mapValues(TABLES, (_, table): Table => {
    const call = async <T>(json: object): Promise<T> =>
      fromJsonValue((await ask({ format: FORMAT, table, ...json })).result ?? undefined) as T;
    return {
      get: (key) => call({ call: 'get', key }),
      query: (pk, range) => call({ call: 'query', pk, range }),
      put: (key, value, over) => call({ call: 'put', key, value: toJsonValue(value), etag: over?.etag }),
      overwrite: (key, value) => call({ call: 'overwrite', key, value: toJsonValue(value) }),
      annotate: barred,
      delete: barred,
      list: barred,
      scan: isBackup ? (after) => call({ call: 'scan', after: after && { pk: after.pk, sk: after.sk } }) : barred,
      copy: barred,
    };
  });
  return { tables, queues: { urgent: queue, normal: queue, reviews: queue, posts: queue }, topic: { publish: barred } };
}
