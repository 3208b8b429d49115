// The order in which messages count: each after those that it names, and otherwise by `sent`, then by identifier.
import type { Message } from './message.ts';

export interface Step {
  readonly message: Message;
  /** The identifiers that it names. */
  readonly names: readonly string[];
  /** Whoever names its identifier means this message. */
  readonly isNamed: boolean;
}

const compare = (a: string, b: string): number => Number(a > b) - Number(a < b);

export const byArrival = (a: Message, b: Message): number => a.arrival - b.arrival || compare(a.key, b.key);

/** A refused Alert or Update is left out once a mended one has taken its identifier. */
export function inOrder(messages: readonly Message[]): Step[] {
  const takers = Map.groupBy(
    messages.filter(({ takesIdentifier }) => takesIdentifier).sort(byArrival),
    ({ identifier }) => identifier,
  );
  const holderOf = (identifier: string): Message | undefined => takers.get(identifier)?.at(-1);

  /** Who named a refused message before it was mended goes on naming what that one named. */
  function namesOf({ references, spaced, arrival }: Message): string[] {
    const names = new Set(spaced && takers.has(spaced) ? [spaced] : references);
    for (const name of names) {
      takers.get(name)?.forEach((refused, i, all) => {
        if (arrival <= (all[i + 1]?.arrival ?? -1)) for (const further of refused.references) names.add(further);
      });
    }
    return [...names];
  }

  const waiting = messages
    .filter((one) => !one.takesIdentifier || one.msgType === 'Cancel' || holderOf(one.identifier) === one)
    .sort((a, b) => a.sent - b.sent || compare(a.identifier, b.identifier) || byArrival(a, b))
    .map((message): Step => {
      const names = namesOf(message);
      const isNamed = message.takesIdentifier
        ? holderOf(message.identifier) === message
        : names.includes(message.identifier);
      return { message, names, isNamed };
    });
  const done = new Map<Message | undefined, Step>();
  const isReady = ({ message, names }: Step): boolean =>
    names.map(holderOf).every((named) => !named || named === message || done.has(named));
  while (waiting.length > 0) {
    // Of messages that name each other in a circle, the earliest goes first.
    const [step] = waiting.splice(Math.max(0, waiting.findIndex(isReady)), 1) as [Step];
    done.set(step.message, step);
  }
  return [...done.values()];
}
