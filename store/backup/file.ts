// A backup, whatever store it came from: lines of JSON in gzip, whose checksum tells of any damage.
// The first line says what it is, each further one holds an item, and the last counts them.
import { randomUUID } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { link, open, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { createInterface } from 'node:readline';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import * as z from 'zod';
import { checkFormat } from '../format.ts';
import { TABLES, type TableName } from '../schema.ts';
import type { Copy } from '../table.ts';
import { fromJsonValue, toJsonValue } from '../value-json.ts';

export interface Item extends Copy {
  readonly table: TableName;
}

const headSchema = z.object({ cbcBackup: z.literal(1), id: z.string(), takenAt: z.number() });
const itemSchema = z.object({
  table: z.enum(Object.keys(TABLES) as TableName[]),
  pk: z.string().min(1),
  sk: z.string().min(1),
  format: z.number(),
  value: z.record(z.string(), z.unknown()),
});
const lineSchema = z.union([itemSchema, z.object({ items: z.int() })]);

export type Head = z.infer<typeof headSchema>;

/** Gives the count of items. The file appears only once it is whole and on disk, and never replaces another. */
export async function writeBackup(path: string, takenAt: number, items: AsyncIterable<Item>): Promise<number> {
  const head: Head = { cbcBackup: 1, id: randomUUID(), takenAt };
  let count = 0;
  async function* lines(): AsyncGenerator<string> {
    yield `${JSON.stringify(head)}\n`;
    for await (const { table, pk, sk, format, value } of items) {
      count++;
      yield `${JSON.stringify({ table, pk, sk, format, value: toJsonValue(value) })}\n`;
    }
    yield `${JSON.stringify({ items: count })}\n`;
  }
  const partial = `${path}.${head.id}.partial`;
  try {
    await pipeline(lines, createGzip(), createWriteStream(partial, { mode: 0o600, flush: true }));
    await link(partial, path);
  } finally {
    await rm(partial, { force: true });
  }
  await using folder = await open(dirname(path));
  await folder.sync();
  return count;
}

/** Throws at the first line that is wrong, which may be the last: read it all before acting on any of it. */
export async function readBackup(
  path: string,
  take: (item: Item, head: Head) => unknown,
): Promise<Head & { items: number }> {
  let head: Head | undefined;
  let items = 0;
  let counted: number | undefined;
  for await (const json of valuesIn(path)) {
    if (!head) {
      head = headSchema.safeParse(json).data;
      if (!head) throw new BadBackup('is not a backup that this release can read');
      continue;
    }
    const line = lineSchema.safeParse(json).data;
    if (!line || counted !== undefined) throw new BadBackup(`is damaged after item ${items}`);
    if ('items' in line) {
      counted = line.items;
      continue;
    }
    checkFormat(line, line.format);
    items++;
    await take({ ...line, value: fromJsonValue((json as Item).value) as object }, head);
  }
  if (!head || counted !== items) throw new BadBackup('is not whole');
  return { ...head, items };
}

async function* valuesIn(path: string): AsyncGenerator<unknown> {
  const input = createGunzip();
  // Its failure also ends `input`, and so the loop.
  pipeline(createReadStream(path), input).catch(() => undefined);
  try {
    for await (const line of createInterface({ input, crlfDelay: Number.POSITIVE_INFINITY })) yield JSON.parse(line);
  } catch (error) {
    throw (error as NodeJS.ErrnoException).syscall ? error : new BadBackup('is damaged, cut short, or no backup');
  } finally {
    input.destroy();
  }
}

/** Its message goes after the file's name. */
export class BadBackup extends Error {}
