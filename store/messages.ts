// The messages. Those that `references` join lie in one thread, which one query reads, however long their chain.
//
// Each identifier is given a partition for good, by the first message that has or names it. A message that names
// several partitions joins them with a row in each. All that is written before the message, and everyone reads after
// writing, so the last of any racers sees every message.
//
// Most threads begin with an Alert that names nothing. It is stored in its identifier's own row, and that one write
// also proves that no message came before it.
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
  /** Its first message has just been written, so whoever adds another will have read that one. */
  readonly isNew?: true;
}

export interface Messages {
  /** Every message that is joined to any of these ids: those of identifiers, or of alerts. */
  thread(ids: readonly string[]): Promise<Thread>;
  /** The same thread as it is now, in one round trip less. */
  reread(thread: Thread): Promise<Thread>;
  /** Writes all that must come before a message, in a thread that was read for its ids. Nothing, if another came first. */
  makeRoom(message: Message, thread: Thread): Promise<Thread | undefined>;
  /** The commit. It gives the thread to read again, or nothing if another message came first. */
  put(message: Message, thread: Thread): Promise<Thread | undefined>;
  /** Only for archiving: puts what remains of a message in its place. */
  replace(remains: Message): Promise<void>;
}

/** A name has a `thread`, a link is `joined`, and a message has a `body`. */
interface Row {
  readonly thread?: string;
  readonly joined?: string;
  readonly body?: BlobRef;
}

/** A larger message is a blob, so that no item grows with what a sender writes. */
const INLINE_BYTES = 32 * 1024;

const threadKey = (partition: string, sk: string): Key => ({ pk: `thread#${partition}`, sk });
export const nameKey = (id: string): Key => threadKey(id, 'name');

/** Its own is the first. */
export function idsOf(message: Message): string[] {
  const named = identifiersOf(message).map((identifier) => entryId(message.sender, identifier));
  return [...new Set([...named, ...(message.opens ? [message.opens] : [])])];
}

const beginsThread = ([own, ...others]: readonly string[], { homes }: Thread): boolean =>
  others.length === 0 && homes.get(own as string) === undefined;

export function messages(table: Table, blobs: Blobs): Messages {
  const rowsOf = async (partition: string): Promise<Row[]> =>
    (await table.query<Row>(threadKey(partition, '').pk)).map(({ value }) => value);
  const bodyOf = (message: Message): Promise<BlobRef> => blobs.put(encode(message), INLINE_BYTES);

  async function read(
    homes: Thread['homes'],
    partitions: Iterable<string | undefined>,
    known = new Map<string, Row[]>(),
  ): Promise<Thread> {
    const joins = new Map<string, string[]>();
    const found: Message[] = [];
    async function visit(partition: string | undefined): Promise<void> {
      if (partition === undefined || joins.has(partition)) return;
      joins.set(partition, []);
      const rows = known.get(partition) ?? (await rowsOf(partition));
      joins.set(
        partition,
        rows.flatMap(({ joined }) => joined ?? []),
      );
      await Promise.all(
        rows.map(async ({ joined, body }) => (body ? found.push(decode(await blobs.get(body))) : visit(joined))),
      );
    }
    await Promise.all(Array.from(partitions, visit));
    return { homes, joins, messages: found.sort((a, b) => (a.key < b.key ? -1 : 1)) };
  }

  return {
    async thread(ids) {
      const known = new Map<string, Row[]>();
      async function homeOf(id: string, place: number): Promise<[string, string | undefined]> {
        if (place !== 1) return [id, (await table.get<Row>(nameKey(id)))?.value.thread];
        // The first message that an Update or Cancel names has mostly begun the thread, which then comes with its name.
        const rows = await rowsOf(id);
        known.set(id, rows);
        return [id, rows.find(({ thread }) => thread)?.thread];
      }
      const homes = new Map(await Promise.all(ids.map(homeOf)));
      return read(homes, homes.values(), known);
    },
    reread: async (thread) => (thread.isNew ? thread : read(thread.homes, thread.joins.keys())),
    async makeRoom(message, thread) {
      const ids = idsOf(message);
      if (beginsThread(ids, thread)) return thread;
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
    async put(message, { isNew: _, ...thread }) {
      const ids = idsOf(message);
      const [id, body] = [ids[0] as string, await bodyOf(message)];
      if (!beginsThread(ids, thread)) {
        const key = threadKey(thread.homes.get(id) as string, `message#${message.key}`);
        return (await table.put(key, { body }, undefined)) && thread;
      }
      const begun: Thread = {
        homes: new Map([[id, id]]),
        joins: new Map([[id, []]]),
        messages: [message],
        isNew: true,
      };
      return (await table.put(nameKey(id), { thread: id, body }, undefined)) && begun;
    },
    async replace(remains) {
      const key = nameKey(idsOf(remains)[0] as string);
      const { thread = '', body: first } = (await table.get<Row>(key))?.value ?? {};
      const body = await bodyOf(remains);
      if (first && decode(await blobs.get(first)).key === remains.key) await table.overwrite(key, { thread, body });
      else await table.overwrite(threadKey(thread, `message#${remains.key}`), { body });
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
