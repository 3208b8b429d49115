// Tables and queues in memory, for runs that make so many calls that the emulators would take most of their time.
// test/store/table.test.ts holds this table and DynamoDB's to one contract.
import { digest } from '../../core/digest.ts';
import { FORMAT } from '../../store/format.ts';
import type { Queue, Receipt } from '../../store/queue.ts';
import type { QueueDefinition } from '../../store/schema.ts';
import type { Key, Row, Table } from '../../store/table.ts';

interface Item extends Key {
  readonly value: { readonly list?: string; readonly listedAt?: string };
  readonly etag: string;
  readonly format?: number;
}

const SCAN_PAGE = 5;
const BATCH = 10;

const idOf = ({ pk, sk }: Key): string => JSON.stringify([pk, sk]);
const rowOf = <T>({ sk, etag, value }: Item): Row<T> => ({ sk, etag, value: structuredClone(value) as T });

export function memoryTable(): Table & { readonly items: Map<string, Item> } {
  const items = new Map<string, Item>();
  let writes = 0;
  const write = (key: Key & { format?: number }, value: object): void =>
    void items.set(idOf(key), { ...key, value: structuredClone(value), etag: String(++writes) });
  return {
    items,
    async get<T>(key: Key) {
      const item = items.get(idOf(key));
      return item && rowOf<T>(item);
    },
    query: async (pk, { prefix = '', after = '', limit } = {}) =>
      [...items.values()]
        .filter((item) => item.pk === pk && item.sk.startsWith(prefix) && item.sk > after)
        .sort((a, b) => (a.sk < b.sk ? -1 : 1))
        .slice(0, limit)
        .map((item) => rowOf(item)),
    async put(key, value, over) {
      if (items.get(idOf(key))?.etag !== over?.etag) return undefined;
      write(key, value);
      return { value, etag: String(writes) };
    },
    overwrite: async (key, value) => write(key, value),
    async annotate(key, attributes, over) {
      const item = items.get(idOf(key));
      if (item?.etag === over.etag) Object.assign(item.value, attributes);
    },
    async delete(key, over) {
      if (items.get(idOf(key))?.etag === over.etag) items.delete(idOf(key));
      return !items.has(idOf(key));
    },
    async scan(after) {
      // As DynamoDB's is, the order is that of a hash.
      const placeOf = (key: Key): string => digest(key.pk) + key.sk;
      const rest = [...items.values()].filter((item) => !after || placeOf(item) > placeOf(after));
      const page = rest.sort((a, b) => (placeOf(a) < placeOf(b) ? -1 : 1)).slice(0, SCAN_PAGE);
      return {
        items: page.map((item) => ({ pk: item.pk, ...rowOf<object>(item), format: item.format ?? FORMAT })),
        next: page.at(-1),
      };
    },
    copy: async ({ pk, sk, format, value }) => write({ pk, sk, format }, value),
    list: async (list, limit, before = '~') =>
      [...items.values()]
        .flatMap(({ pk, sk, value: { list: own, listedAt: place = before } }) =>
          own === list && place < before ? { pk, sk, place } : [],
        )
        .sort((a, b) => (a.place < b.place ? 1 : -1))
        .slice(0, limit),
  };
}

interface Message {
  readonly id: string;
  readonly body: string;
  receiveCount: number;
  timer?: NodeJS.Timeout;
}

/** A job that has been tried too often goes to `dead`, or is dropped. */
export function memoryQueue<Job>(definition: QueueDefinition, dead?: Queue<unknown>): Queue<Job> {
  const visible: Message[] = [];
  const readers = new Set<() => void>();
  let sent = 0;

  function showAfter(message: Message, seconds: number): void {
    clearTimeout(message.timer);
    forget(message);
    message.timer = setTimeout(() => {
      if (message.receiveCount >= definition.maxReceiveCount) return void dead?.send([JSON.parse(message.body)]);
      visible.push(message);
      readers.values().next().value?.();
    }, seconds * 1000).unref();
  }

  function forget(message: Message): void {
    if (visible.includes(message)) visible.splice(visible.indexOf(message), 1);
  }

  function receiptOf(message: Message): Receipt {
    showAfter(message, definition.visibilitySeconds);
    return {
      id: message.id,
      body: message.body,
      receiveCount: ++message.receiveCount,
      async delete() {
        clearTimeout(message.timer);
        forget(message);
      },
      hideFor: async (seconds) => showAfter(message, seconds),
    };
  }

  const arrival = (signal: AbortSignal, seconds: number): Promise<void> =>
    new Promise((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        readers.delete(wake);
        signal.removeEventListener('abort', wake);
        resolve();
      };
      const timer = setTimeout(wake, seconds * 1000);
      readers.add(wake);
      signal.addEventListener('abort', wake);
    });

  return {
    async send(jobs, delaySeconds = 0) {
      for (const job of jobs) showAfter({ id: `${++sent}`, body: JSON.stringify(job), receiveCount: 0 }, delaySeconds);
    },
    async receive(signal, waitSeconds = 20) {
      if (visible.length === 0 && !signal.aborted) await arrival(signal, waitSeconds);
      signal.throwIfAborted();
      return visible.splice(0, BATCH).map(receiptOf);
    },
  };
}
