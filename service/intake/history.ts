// All that is stored about some identifiers: the messages that are joined to them, and the alerts that those opened.
import { type Alert, entryId } from '../../core/alert/alert.ts';
import { type Entry, isFormat1, messagesOf, onwardOf } from '../../core/alert/format-1.ts';
import { type Heading, identifiersOf, type Message } from '../../core/alert/message.ts';
import { idsOf, type Thread } from '../../store/messages.ts';
import type { Store } from '../../store/store.ts';
import type { Stored } from '../../store/table.ts';

/** An identifier by its id. Only the items of format 1 need to be told which it is. */
export interface Name extends Partial<Pick<Heading, 'sender' | 'identifier'>> {
  readonly id: string;
}

export interface History {
  readonly thread: Thread;
  /** Those of the thread, and the stand-ins for items of format 1. */
  readonly messages: readonly Message[];
  /** The stand-ins that the thread does not have yet, by the id of their item. */
  readonly unstored: ReadonlyMap<string, readonly Message[]>;
  /** The items that have been read. */
  readonly entries: Map<string, Stored<Entry> | undefined>;
}

export function namesOf(heading: Heading): Name[] {
  const { sender } = heading;
  return identifiersOf(heading).map((identifier) => ({ id: entryId(sender, identifier), sender, identifier }));
}

export async function readHistory(names: readonly Name[], store: Store): Promise<History> {
  const entries: History['entries'] = new Map();
  const ids = names.map(({ id }) => id);
  let [thread] = await Promise.all([store.messages.thread(ids), readEntries(ids, entries, store)]);

  const standIns = new Map<string, Message[]>();
  const all = new Map(names.map((name) => [name.id, name]));
  for (const [id, name] of all) {
    const entry = entries.get(id)?.value;
    if (!entry || !isFormat1(entry)) continue;
    const { sender, identifier } = entry.kind === 'alert' ? entry : name;
    const onward = await alertAfter(entry, entries, store);
    if (onward) all.set(onward.id, onward);
    if (sender !== undefined && identifier !== undefined)
      standIns.set(id, messagesOf(entry, sender, identifier, onward));
  }
  if (all.size > ids.length) thread = await store.messages.thread([...all.keys()]);

  const keys = new Set(thread.messages.map(({ key }) => key));
  const lacking = Array.from(standIns, ([id, made]) => [id, made.filter(({ key }) => !keys.has(key))] as const);
  const unstored = new Map(lacking.filter(([, made]) => made.length > 0));
  const messages = [...thread.messages, ...[...unstored.values()].flat()];
  await readEntries(
    messages.flatMap(({ opens }) => opens ?? []),
    entries,
    store,
  );
  return { thread, messages, unstored, entries };
}

/** Reads those that it lacks, and says whether it found any. */
export async function readEntries(ids: readonly string[], entries: History['entries'], store: Store): Promise<boolean> {
  const unread = [...new Set(ids)].filter((id) => !entries.has(id));
  await Promise.all(unread.map(async (id) => entries.set(id, await store.alerts.entry(id))));
  return unread.some((id) => entries.get(id));
}

export function alertsIn({ entries }: History): Alert[] {
  return [...entries.values()].flatMap((entry) => (entry?.value.kind === 'alert' ? [entry.value] : []));
}

async function alertAfter(entry: Entry, entries: History['entries'], store: Store): Promise<Alert | undefined> {
  const way = new Set([onwardOf(entry)]);
  for (const id of way) {
    if (id === undefined) break;
    await readEntries([id], entries, store);
    const next = entries.get(id)?.value;
    if (next?.kind === 'alert') return next;
    way.add(next && onwardOf(next));
  }
  return undefined;
}

/** Reads a history that is to be written to, and first stores the stand-ins for its items of format 1. */
export async function upgraded(history: History, names: readonly Name[], store: Store): Promise<History> {
  if (history.unstored.size === 0) return history;
  for (const [id, made] of history.unstored) {
    // In the new format, the release that wrote the item can change it no more.
    const entry = history.entries.get(id) as Stored<Entry>;
    if (!(await store.alerts.put(id, entry.value, entry))) break;
    await storeStandIns(made, store);
  }
  return upgraded(await readHistory(names, store), names, store);
}

/** All have one identifier. The first leads on to other messages, so it must not be stored after the rest. */
export async function storeStandIns(made: readonly Message[], { messages }: Store): Promise<void> {
  const first = made[0] as Message;
  const thread = await messages.makeRoom(first, await messages.thread(idsOf(first)));
  if (!thread) return;
  const begun = (await messages.put(first, thread)) ?? (await messages.thread(idsOf(first)));
  await Promise.all(made.slice(1).map((one) => messages.put(one, begun)));
}
