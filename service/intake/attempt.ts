import { actsFor, type Caller } from '../../core/access/caller.ts';
import { type Alert, type ChainLink, type Entry, entryId } from '../../core/alert/alert.ts';
import { ownedBy } from '../../core/alert/chain.ts';
import type { DraftContext } from '../../core/alert/draft.ts';
import { spacedTarget, type Target, targetsOf } from '../../core/alert/intent.ts';
import type { CapMessage } from '../../core/cap/message.ts';
import type { Checked, Problem } from '../../core/problem.ts';
import type { Stopwatch } from '../../core/status/stages.ts';
import type { StoredNetwork } from '../../store/networks.ts';
import type { Services, Store } from '../../store/store.ts';
import type { Stored } from '../../store/table.ts';

/** One try at storing a message. It reads, decides and writes conditionally; if another wrote first, it is made again. */
export interface Attempt extends DraftContext, Omit<Services, 'now'> {
  readonly message: CapMessage;
  readonly caller: Caller;
  readonly network: StoredNetwork;
  /** What is stored under the message's own identifier. */
  readonly own: Lookup;
  /** The sender's own identifiers that the message names, looked up in the same round trip. */
  readonly named: readonly Lookup[];
  readonly watch: Stopwatch;
  /** From reading the message. */
  readonly warnings: readonly Problem[];
}

export interface Accepted {
  readonly kind: 'stored' | 'repeat';
  /** Every alert that the message is for. The reply is about the first. */
  readonly alerts: readonly [Alert, ...Alert[]];
}

export type Verdict = Checked<Accepted> | 'raced';

export interface Lookup {
  readonly target: Target;
  readonly id: string;
  readonly entry?: Stored<Entry>;
  /** The alert that the identifier now stands for. */
  readonly alert?: Stored<Alert>;
  /** The messages of that alert, after those of each alert that it took over from on the way. */
  readonly chain: readonly ChainLink[];
}

const MAX_HOPS = 100;
const LOOKED_UP_AHEAD = 10;

export async function lookUp(target: Target, store: Store): Promise<Lookup> {
  const id = entryId(target.sender, target.identifier);
  const entry = await store.alerts.entry(id);
  let alert: Stored<Alert> | undefined;
  const chain: ChainLink[] = [];
  const seen = new Set([id]);
  for (let next = entry; next && next.value.kind !== 'early-cancel' && seen.size < MAX_HOPS; ) {
    const { value, etag } = next;
    if (value.kind === 'alert') {
      alert = { value, etag };
      chain.push(...value.chain);
    }
    const onward = value.kind === 'alias' ? value.alertId : value.continuedBy;
    if (onward === undefined || seen.has(onward)) break;
    seen.add(onward);
    next = await store.alerts.entry(onward);
  }
  return { target, id, entry, alert, chain };
}

export type Lookups = Pick<Attempt, 'own' | 'named'>;

/** What an attempt reads first. Nothing comes of it unless the caller may send as this sender. */
export async function lookAhead(message: CapMessage, store: Store): Promise<Lookups> {
  const targets =
    message.msgType === 'Alert' ? [] : targetsOf(message).filter(({ sender }) => sender === message.sender);
  const [own, ...named] = await Promise.all([
    lookUp(message, store),
    ...targets.slice(0, LOOKED_UP_AHEAD).map((target) => lookUp(target, store)),
  ]);
  return { own, named };
}

/** Another sender's identifiers are not looked up, so that no answer can depend on what that sender has sent. */
export async function lookUpTargets({
  message,
  caller,
  own,
  named,
  store,
}: Lookups & Pick<Attempt, 'message' | 'caller' | 'store'>): Promise<Lookup[]> {
  const spaced = spacedTarget(message);
  const whole = spaced && (await lookUp(spaced, store));
  if (whole?.alert) return [whole];
  return Promise.all(
    targetsOf(message).map((target) => {
      const id = entryId(target.sender, target.identifier);
      if (!actsFor(caller, target.sender)) return { target, id, chain: [] };
      if (id === own.id) return own;
      const found = named.find((lookup) => lookup.id === id);
      return found ? { ...found, target } : lookUp(target, store);
    }),
  );
}

/** Each alert once, however many of its messages were named. */
export function alertsOf(lookups: readonly Lookup[]): Stored<Alert>[] {
  return [...new Map(lookups.flatMap(({ alert }) => (alert ? [[alert.value.id, alert] as const] : []))).values()];
}

/** Those that the message has a right to change, the last to be revised first. */
export function ownAlertsOf(lookups: readonly Lookup[], message: CapMessage): Alert[] {
  return alertsOf(lookups)
    .map(({ value }) => value)
    .filter((alert) => ownedBy(alert, message).ok)
    .toSorted((a, b) => b.revisedAt - a.revisedAt);
}

/** Whether an identifier belongs to a message that was stored. An alias alone may be left from an attempt that failed. */
export function isInUse({ target, entry, chain }: Lookup): boolean {
  return entry?.value.kind === 'alert' || chain.some((link) => link.identifier === target.identifier);
}

export function repeatOf(alert: Alert, ...others: Alert[]): Verdict {
  return { ok: true, value: { kind: 'repeat', alerts: [alert, ...others] }, warnings: [] };
}

export function storedAs(alert: Alert, ...others: Alert[]): Verdict {
  return { ok: true, value: { kind: 'stored', alerts: [alert, ...others] }, warnings: [] };
}
