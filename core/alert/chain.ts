// A chain is the messages about one emergency, and what they come to.
import type { Status } from '../cap/message.ts';
import { type Announcement, hasExpired } from './alert.ts';
import type { Message } from './message.ts';
import type { Place } from './place.ts';

/** A broadcast that should be on air, as yet with no serial number. */
export interface Wanted {
  readonly announcement: Announcement;
  readonly place: Place;
}

export interface Chain {
  readonly status: Status;
  /** The Alert or Update whose texts stand, or stood last. With none, it is only an identifier that others name. */
  source?: Message;
  wanted: readonly Wanted[];
  /** What made it as it is: `source` and the partial Cancels since, or else the messages that ended it. */
  basis: readonly Message[];
  ending?: 'cancelled' | 'expired' | 'all-clear';
  /** The `sent` of the Alert that began it. */
  begunAt?: number;
  /** Digests of the areas that its Alert and Updates gave. */
  readonly areas: Set<string>;
  /** What the message that ended it has to say to phones. */
  allClear?: Chain;
  /** An Update named this chain and that one, which carries on for both. */
  joined?: Chain;
}

export function newChain(status: Status): Chain {
  return { status, wanted: [], basis: [], areas: new Set() };
}

export function stands(chain: Chain | undefined): boolean {
  return chain?.source !== undefined && !chain.ending;
}

/** What had not expired when a message was written; if all had, all of it. A sender's clock that runs ahead makes nothing expire. */
export function wantedAt({ wanted }: Chain, { sent, receivedAt }: Message): readonly Wanted[] {
  const standing = wanted.filter(({ announcement }) => !hasExpired(announcement, Math.min(sent, receivedAt)));
  return standing.length > 0 ? standing : wanted;
}
