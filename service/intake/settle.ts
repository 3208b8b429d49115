// Brings alerts up to date with their messages.
//
// An alert is replaced only by one from a superset of its messages. Two things see to that: the messages are read again
// after the alert, unless it says that it came from just those, and every new message has each alert of its thread written, even one that it leaves as it is. So
// whoever has folded fewer loses its conditional write.
import type { Alert } from '../../core/alert/alert.ts';
import { allClearId, type Carrier, carriersOf } from '../../core/alert/carriers.ts';
import { stands } from '../../core/alert/chain.ts';
import { type Folded, fold } from '../../core/alert/fold.ts';
import type { Message } from '../../core/alert/message.ts';
import { digestOf } from '../../core/digest.ts';
import type { Checked } from '../../core/problem.ts';
import { alertsIn, type History, type Name, readEntries, readHistory, storeStandIns, upgraded } from './history.ts';
import type { Context } from './places.ts';
import { nextOf } from './revise.ts';

/** What some messages come to, and which alerts carry that. */
export interface Outlook {
  readonly history: History;
  readonly folded: Folded;
  readonly carriers: readonly Carrier[];
}

/** With each alert as it is to be written. One that cannot be made stays as it is. */
export interface Settlement extends Outlook {
  readonly next: ReadonlyMap<string, Checked<Alert>>;
}

const MAX_RACES = 100;

export const digestOfKeys = (messages: readonly Message[]): string => digestOf(messages.map(({ key }) => key).sort());

export async function outlookOf(
  history: History,
  context: Pick<Context, 'store' | 'now' | 'atlas'>,
  known?: Folded,
): Promise<Outlook> {
  const { messages, entries } = history;
  const folded = known ?? (await fold(messages, context.atlas));
  const allClears = new Set(messages.map(allClearId));
  const carriers = carriersOf(folded, messages, alertsIn(history), context.now()).filter(
    ({ id, alert, chain }) => alert || chain || !allClears.has(id),
  );
  const isMore = await readEntries(
    carriers.flatMap(({ id, unstored }) => (unstored ? [] : id)),
    entries,
    context.store,
  );
  return isMore ? outlookOf(history, context, folded) : { history, folded, carriers };
}

export async function prepare(outlook: Outlook, context: Context, followsNetwork = false): Promise<Settlement> {
  const folded = digestOfKeys(outlook.history.messages);
  const opened = outlook.carriers.filter(({ unstored }) => !unstored);
  const each = opened.map(async (carrier): Promise<[string, Checked<Alert>]> => {
    const next = await nextOf(carrier, outlook.folded, followsNetwork, context);
    // A chain that starts anew each day would otherwise have a year of ended alerts written for each message.
    const isKept =
      !next.ok ||
      (next.value === carrier.alert && next.value.folded && (next.value.folded === folded || next.value.continuedBy));
    return [carrier.id, isKept ? next : { ...next, value: { ...next.value, folded } }];
  });
  return { ...outlook, next: new Map(await Promise.all(each)) };
}

/** False if it was made from too few messages, or another wrote first. `earlier` is its history without the newest message. */
export async function carryOut(
  { history, carriers, next }: Settlement,
  { store }: Context,
  earlier = history,
): Promise<boolean> {
  if (carriers.some(({ unstored }) => unstored)) return false;
  const isWhole = async (): Promise<boolean> =>
    digestOfKeys((await store.messages.reread(history.thread)).messages) === digestOfKeys(history.messages);
  const write = async ({ id, alert, successor }: Carrier): Promise<boolean> => {
    const revised = next.get(id);
    if (!revised?.ok || revised.value === alert || (successor && !next.get(successor)?.ok)) return true;
    return store.alerts.put(id, revised.value, history.entries.get(id));
  };
  // A lone alert that is new, or has no message that we lack, need not wait. No job is queued until the thread has been read.
  const [only] = carriers.length === 1 ? carriers : [];
  if (only && (!only.alert || only.alert.folded === digestOfKeys(earlier.messages)))
    return !(await Promise.all([isWhole(), ...carriers.map(write)])).includes(false);
  if (!(await isWhole())) return false;
  // What carries on is written first, so that a crash leaves a duplicate and never silence.
  const carriesOn = ({ chain, successor }: Carrier): boolean => stands(chain) && !successor;
  for (const some of [carriers.filter(carriesOn), carriers.filter((one) => !carriesOn(one))]) {
    if ((await Promise.all(some.map(write))).includes(false)) return false;
  }
  return true;
}

export async function settle(names: readonly Name[], context: Context, followsNetwork = false): Promise<Settlement> {
  const { store } = context;
  for (let race = 0; race < MAX_RACES; race++) {
    const history = await upgraded(await readHistory(names, store), names, store);
    const outlook = await outlookOf(history, context);
    const opener = outlook.carriers.find(({ unstored }) => unstored)?.unstored;
    if (opener) {
      await storeStandIns([opener], store);
      continue;
    }
    const settlement = await prepare(outlook, context, followsNetwork);
    if (await carryOut(settlement, context)) return settlement;
  }
  throw new Error('other messages kept changing the alert first');
}

/** The alerts that have a new revision. */
export function revisedIn({ carriers, next }: Settlement): Alert[] {
  return carriers.flatMap(({ id, alert }) => {
    const revised = next.get(id);
    return revised?.ok && revised.value.revision !== alert?.revision ? [revised.value] : [];
  });
}
