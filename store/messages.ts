// The messages. Those that `references` join lie in one thread, which one query reads, however long their chain.
//
// Each identifier is given a partition for good, by the first message that has or names it. A message that names
// several partitions joins them with a row in each. All that is written before the message, and everyone reads after
// writing, so the last of any racers sees every message.
import { type BlobRef, entryId } from '../core/alert/alert.ts';
import { identifiersOf, type Message } from '../core/alert/message.ts';
import type { Blobs } from './blobs.ts';
import type { Key, Table } from './table.ts';

export interface Thread {
  /** The partition of each id that was asked for, if it has one. */
  readonly homes: ReadonlyMap<string, string | undefined>;
  /** Each partition, with those that it is joined to. */
  readonly joins: ReadonlyMap<string, readonly string[]>;
  readonly messages: readonly Message[];
}

export interface Messages {
  /** Every message that is joined to any of these ids: those of identifiers, or of alerts. */
  thread(ids: readonly string[]): Promise<Thread>;
  /** The same thread as it is now, in one round trip less. */
  reread(thread: Thread): Promise<Thread>;
  /** Writes all that must come before a message, in a thread that was read for its ids. Nothing, if another came first. */
  makeRoom(message: Message, thread: Thread): Promise<Thread | undefined>;
  /** The commit. False if another message has its key. */
  put(message: Message, thread: Thread): Promise<boolean>;
  /** Only for archiving: puts what remains of a message in its place. */
  replace(remains: Message): Promise<void>;
}

type Row = { readonly joined: string } | { readonly body: BlobRef };

/** A larger message is a blob, so that no item grows with what a sender writes. */
const INLINE_BYTES = 32 * 1024;

export const nameKey = (id: string): Key => ({ pk: `name#${id}`, sk: '-' });
const threadKey = (partition: string, sk: string): Key => ({ pk: `thread#${partition}`, sk });

/** Its own is the first. */
export function idsOf(message: Message): string[] {
  const named = identifiersOf(message).map((identifier) => entryId(message.sender, identifier));
  return [...new Set([...named, ...(message.opens ? [message.opens] : [])])];
}

export function messages(table: Table, blobs: Blobs): Messages {
  async function read(homes: Thread['homes'], partitions: Iterable<string | undefined>): Promise<Thread> {
    const joins = new Map<string, string[]>();
    const found: Message[] = [];
    async function visit(partition: string | undefined): Promise<void> {
      if (partition === undefined || joins.has(partition)) return;
      joins.set(partition, []);
      const rows = (await table.query<Row>(threadKey(partition, '').pk)).map(({ value }) => value);
      joins.set(
        partition,
        rows.flatMap((row) => ('joined' in row ? [row.joined] : [])),
      );
      await Promise.all(
        rows.map(async (row) => ('joined' in row ? visit(row.joined) : found.push(decode(await blobs.get(row.body))))),
      );
    }
    await Promise.all(Array.from(partitions, visit));
    return { homes, joins, messages: found.sort((a, b) => (a.key < b.key ? -1 : 1)) };
  }

  return {
    async thread(ids) {
      const homeOf = async (id: string) =>
        [id, (await table.get<{ thread: string }>(nameKey(id)))?.value.thread] as const;
      const homes = new Map(await Promise.all(ids.map(homeOf)));
      return read(homes, homes.values());
    },
    reread: ({ homes, joins }) => read(homes, joins.keys()),
    async makeRoom(message, thread) {
      const ids = idsOf(message);
      const [home = ids[0] as string, ...others] = new Set(ids.flatMap((id) => thread.homes.get(id) ?? []));
      const fresh = ids.filter((id) => thread.homes.get(id) === undefined);
      const join = async (from: string, joined: string): Promise<void> => {
        if (!thread.joins.get(from)?.includes(joined))
          await table.overwrite(threadKey(from, `join#${joined}`), { joined });
      };
      const [named] = await Promise.all([
        Promise.all(fresh.map((id) => table.put(nameKey(id), { thread: home }, undefined))),
        ...others.flatMap((other) => [join(home, other), join(other, home)]),
      ]);
      if (named.includes(undefined)) return undefined;
      const homes = new Map([...thread.homes, ...fresh.map((id) => [id, home] as const)]);
      return { ...thread, homes, joins: new Map([[home, []], ...thread.joins]) };
    },
    async put(message, { homes }) {
      const key = threadKey(homes.get(idsOf(message)[0] as string) as string, `message#${message.key}`);
      return (await table.put(key, { body: await blobs.put(encode(message), INLINE_BYTES) }, undefined)) !== undefined;
    },
    async replace(remains) {
      const home = await table.get<{ thread: string }>(nameKey(idsOf(remains)[0] as string));
      const body = await blobs.put(encode(remains), INLINE_BYTES);
      await table.overwrite(threadKey(home?.value.thread as string, `message#${remains.key}`), { body });
    },
  };
}

/** The fields of a message that hold bytes. */
const BYTES = ['content', 'coordinates', 'inline'];

function encode(message: Message): Uint8Array {
  function replacer(this: Record<string, unknown>, name: string, value: unknown): unknown {
    const original = this[name];
    return original instanceof Uint8Array ? Buffer.from(original).toString('base64') : value;
  }
  return Buffer.from(JSON.stringify(message, replacer));
}

function decode(bytes: Uint8Array): Message {
  return JSON.parse(new TextDecoder().decode(bytes), (name, value: unknown) =>
    typeof value === 'string' && BYTES.includes(name) ? new Uint8Array(Buffer.from(value, 'base64')) : value,
  );
}
