// Which stored alert carries which chain. An alert owns serial numbers and deliveries, and they never move to another:
// the Stop of the one would end the other. So when two alerts turn out to be one chain, one carries on and one ends.
import { type Alert, entryId, isOver } from './alert.ts';
import { type Chain, stands } from './chain.ts';
import type { Folded } from './fold.ts';
import type { Message } from './message.ts';
import { byArrival } from './order.ts';

export interface Carrier {
  readonly id: string;
  /** The message that gives a new alert its identifier. */
  readonly opener: Pick<Message, 'sender' | 'identifier' | 'status'>;
  /** Absent until it is stored. */
  readonly alert?: Alert;
  /** A message has opened it, so whoever reads that message knows of it. */
  readonly isOpened?: boolean;
  /** Absent when no message speaks for it any more. */
  readonly chain?: Chain;
  /** The alert that carries the chain in its place. */
  readonly successor?: string;
}

/** An all-clear goes out as an alert of its own, so that the one that it ends can be seen to stop. */
export function allClearId({ sender, key }: Message): string {
  return entryId(sender, `all-clear ${key}`);
}

/** `alerts` are those that are stored, of the ones that the messages open. */
export function carriersOf(
  folded: Folded,
  messages: readonly Message[],
  alerts: readonly Alert[],
  now: number,
): Carrier[] {
  const stored = new Map(alerts.map((alert) => [alert.id, alert]));
  const openers = new Map(
    messages.toSorted(byArrival).flatMap((one) => (one.opens ? [[one.opens, one] as const] : [])),
  );
  const chains = new Set(
    [...folded.values()].flatMap((turn) => turn.chains).flatMap((chain) => [chain, chain.allClear ?? chain]),
  );

  function chainOf(id: string, key: string | undefined): Chain | undefined {
    const turn = folded.get(key ?? '');
    if (!turn) return undefined;
    if (id === allClearId(turn.message)) return [...chains].find(({ source }) => source === turn.message);
    const own = turn.chains.filter(({ status }) => status === turn.message.status);
    return own.find(stands) ?? own.find(({ ending }) => ending);
  }

  const carriers = [...new Set([...openers.keys(), ...stored.keys()])].map((id): Carrier => {
    const [alert, opener] = [stored.get(id), openers.get(id)];
    const begun = chainOf(id, opener?.key);
    // What it has on air can belong to another chain than it began in, when that one was cancelled.
    const chain = stands(begun) ? begun : (chainOf(id, alert?.source) ?? begun);
    return { id, opener: opener ?? (alert as Alert), alert, chain, isOpened: opener !== undefined };
  });
  // A late message can part a chain in two, of which one has opened no alert.
  for (const chain of chains) {
    if (!stands(chain) || carriers.some((carrier) => carrier.chain === chain)) continue;
    const first =
      [...folded.values()].find((turn) => turn.chains.includes(chain))?.message ?? (chain.source as Message);
    carriers.push({ id: entryId(first.sender, `chain ${first.key}`), opener: first, chain });
  }

  const order = [...folded.keys()];
  const rank = ({ alert }: Carrier): number => (!alert ? 2 : alert.continuedBy ? 0 : isOver(alert, now) ? 1 : 3);
  const newness = ({ alert, id }: Carrier): number => order.indexOf(alert?.source ?? openers.get(id)?.key ?? '');
  carriers.sort((a, b) => rank(b) - rank(a) || newness(b) - newness(a));
  return carriers.map((carrier) => {
    const first = carriers.find(({ chain }) => chain === carrier.chain);
    return stands(carrier.chain) && first !== carrier ? { ...carrier, successor: first?.id } : carrier;
  });
}

/** The alerts that a message is about, the one that its reply tells of first. */
export function carriersFor(message: Message, folded: Folded, carriers: readonly Carrier[]): Carrier[] {
  const chains = folded.get(message.key)?.chains ?? [];
  const isOpenedIn = ({ id }: Carrier): boolean =>
    [...folded.values()].some(
      (turn) =>
        turn.message.opens === id &&
        id !== allClearId(turn.message) &&
        turn.chains.some((chain) => chains.includes(chain)),
    );
  const own = chains.flatMap((chain) => carriers.filter((carrier) => carrier.chain === chain));
  const allClear = carriers.filter(({ chain }) => chain && chains.some((ended) => ended.allClear === chain));
  return [...(own.length > 0 ? own : carriers.filter(isOpenedIn)), ...allClear];
}
