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
  /** No message opens it yet. This one must be stored first, so that whoever reads the thread knows of the alert. */
  readonly unstored?: Message;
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
    return { id, opener: opener ?? (alert as Alert), alert, chain };
  });
  // A late message can part a chain in two, or give a refused Update the area that it lacked.
  for (const chain of chains) {
    if (!stands(chain) || carriers.some((carrier) => carrier.chain === chain)) continue;
    const unstored = openerFor(chain.source as Message, messages.length);
    carriers.push({ id: unstored.opens, opener: unstored, chain, unstored });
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

function openerFor(
  { key, sender, identifier, status, sent, receivedAt, arrival }: Message,
  nth: number,
): Message & { opens: string } {
  return {
    ...{
      key: `${key}#opens${nth}`,
      sender,
      identifier,
      status,
      sent,
      receivedAt,
      arrival,
      msgType: 'Update',
      digest: '',
    },
    ...{ references: [identifier], request: { kind: 'link', problems: [] }, warnings: [] },
    ...{ takesIdentifier: false, isAccepted: false, isStandIn: true, opens: entryId(sender, `${key} ${nth}`) },
  };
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
