import { randomUUID } from 'node:crypto';
import { checkFormat, FORMAT, UnknownFormat } from '../format.ts';
import { TABLES, type TableDefinition, type TableName } from '../schema.ts';
import type { Key, Range, Row, Table } from '../table.ts';
import { fromJsonValue, toJsonValue } from '../value-json.ts';
import type { Database } from './database.ts';

interface Found extends Key {
  readonly etag: string;
  readonly format: number;
  readonly value: object;
}

/** For items that may be large, and for a caller that may have enough before the end. */
const PAGE_ROWS = 20;
const SCAN_ROWS = 200;

/** PostgreSQL's text cannot hold U+0000. This keeps the order of keys, and their prefixes. */
const escaped = (key: string): string => key.replaceAll('\x01', '\x01\x02').replaceAll('\0', '\x01\x01');
const unescaped = (key: string): string =>
  key
    .split('\x01\x01')
    .map((part) => part.replaceAll('\x01\x02', '\x01'))
    .join('\0');

export function postgresTable({ schema, quick, durable }: Database, name: TableName): Table {
  const table = `${schema}.${name}`;
  const { index }: TableDefinition = TABLES[name];
  const insert = `INSERT INTO ${table} AS old (pk, sk, etag, format, value, list, place) VALUES ($1, $2, $3, $4, $5, $6, $7)`;
  const set = 'SET etag = $3, format = $4, value = $5, list = $6, place = $7';
  const keyOf = ({ pk, sk }: Key): string[] => [escaped(pk), escaped(sk)];

  function columnsOf(key: Key, value: object, etag: string, format = FORMAT): unknown[] {
    const listing = [index?.pk, index?.sk].map((attribute) => {
      const text: unknown = attribute && Reflect.get(value, attribute);
      return typeof text === 'string' ? escaped(text) : null;
    });
    return [...keyOf(key), etag, format, JSON.stringify(toJsonValue(value)), ...listing];
  }

  async function get<T>(key: Key): Promise<Row<T> | undefined> {
    const [found] = await quick<Found>(`SELECT * FROM ${table} WHERE pk = $1 AND sk = $2`, keyOf(key));
    return found && rowOf<T>(found);
  }

  return {
    get,

    async query<T>(pk: string, { prefix = '', after = '', limit = Number.POSITIVE_INFINITY, isEnough }: Range<T> = {}) {
      const rows: Row<T>[] = [];
      for (let from = after; ; from = rows.at(-1)?.sk ?? '') {
        const wanted = Math.min(limit - rows.length, isEnough ? PAGE_ROWS : Number.MAX_SAFE_INTEGER);
        const page = await quick<Found>(
          `SELECT * FROM ${table} WHERE pk = $1 AND sk > $2 AND sk >= $3 AND starts_with(sk, $3) ORDER BY sk LIMIT $4`,
          [escaped(pk), escaped(from), escaped(prefix), wanted],
        );
        for (const found of page) rows.push(rowOf<T>(found));
        if (page.length < wanted || rows.length >= limit || isEnough?.(rows)) return rows;
      }
    },

    async put(key, value, over) {
      const etag = randomUUID();
      const columns = columnsOf(key, value, etag);
      const written = over
        ? await durable(`UPDATE ${table} ${set} WHERE pk = $1 AND sk = $2 AND etag = $8 RETURNING 1`, [
            ...columns,
            over.etag,
          ])
        : await durable(`${insert} ON CONFLICT DO NOTHING RETURNING 1`, columns);
      return written.length > 0 ? { value, etag } : undefined;
    },

    async overwrite(key, value) {
      const written = await durable(
        `${insert} ON CONFLICT (pk, sk) DO UPDATE ${set} WHERE old.format <= $4 RETURNING 1`,
        columnsOf(key, value, randomUUID()),
      );
      if (written.length === 0) throw new UnknownFormat(`the item ${key.pk} ${key.sk}`, undefined, FORMAT);
    },

    async annotate(key, attributes, over) {
      const stored = await get<object>(key);
      if (stored?.etag !== over.etag) return;
      await durable(`UPDATE ${table} SET value = $4 WHERE pk = $1 AND sk = $2 AND etag = $3`, [
        ...keyOf(key),
        over.etag,
        JSON.stringify(toJsonValue({ ...stored.value, ...attributes })),
      ]);
    },

    async delete(key, over) {
      const where = `FROM ${table} WHERE pk = $1 AND sk = $2`;
      const deleted = await durable(`DELETE ${where} AND etag = $3 RETURNING 1`, [...keyOf(key), over.etag]);
      return deleted.length > 0 || (await quick(`SELECT ${where}`, keyOf(key))).length === 0;
    },

    async scan(after = { pk: '', sk: '' }) {
      const page = await quick<Found>(`SELECT * FROM ${table} WHERE (pk, sk) > ($1, $2) ORDER BY pk, sk LIMIT $3`, [
        ...keyOf(after),
        name === 'blobs' ? PAGE_ROWS : SCAN_ROWS,
      ]);
      const items = page.map((found) => ({ pk: unescaped(found.pk), ...rowOf<object>(found), format: found.format }));
      return { items, next: items.at(-1) };
    },

    async copy({ format, value, ...key }) {
      await durable(`${insert} ON CONFLICT (pk, sk) DO UPDATE ${set}`, columnsOf(key, value, randomUUID(), format));
    },

    async list(list, limit, before) {
      if (!index) throw new Error(`the table ${name} has no index`);
      const rows = await quick<Key & { place: string }>(
        `SELECT pk, sk, place FROM ${table} WHERE list = $1 AND place ${before ? '< $3' : 'IS NOT NULL'}
         ORDER BY place DESC LIMIT $2`,
        [escaped(list), limit, ...(before ? [escaped(before)] : [])],
      );
      return rows.map(({ pk, sk, place }) => ({ pk: unescaped(pk), sk: unescaped(sk), place: unescaped(place) }));
    },
  };
}

function rowOf<T>({ pk, sk, etag, format, value }: Found): Row<T> {
  checkFormat({ pk, sk }, format);
  return { sk: unescaped(sk), etag, value: fromJsonValue(value) as T };
}
