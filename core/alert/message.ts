// A CAP message as it is kept. It never changes, and all that is on air can be worked out again from these.
import type { CapMessage, MessageType, Status } from '../cap/message.ts';
import { digestOf } from '../digest.ts';
import type { Checked, Problem } from '../problem.ts';
import type { Announcement, BlobRef } from './alert.ts';
import type { Place } from './place.ts';

/** One part of a Cancel: some languages or all, in some area or everywhere. */
export interface CancelPart {
  readonly languages: readonly string[];
  /** The digest of its area's wording, and what that resolved to. An area that repeats the alert's need not resolve. */
  readonly wording?: string;
  readonly outline?: string;
  readonly place?: Checked<Place>;
}

export interface Broadcasting {
  readonly kind: 'broadcast';
  /** An Update with no area has no places. */
  readonly broadcasts: readonly { readonly announcement: Announcement; readonly place?: Place }[];
  /** Digests of its areas, by their wording and by their cells, so that a Cancel that repeats one is known. */
  readonly areas: readonly string[];
}

/** What a message asks for, with its texts and cells resolved. */
export type Request =
  | Broadcasting
  | { readonly kind: 'cancel'; readonly parts: readonly CancelPart[]; readonly allClear?: readonly Announcement[] }
  /** An Update that says the danger is over. Unlike a Cancel, it lets a later Update start the alert anew. */
  | {
      readonly kind: 'end';
      readonly cause: 'expired' | 'all-clear';
      readonly allClear?: readonly Announcement[];
      /** What it would have broadcast had it come in time, so that a later Update keeps the same area either way. */
      readonly missed?: Broadcasting;
    }
  /** It was refused, or is not for phones. Many senders name only the message before, so it must still lead on. */
  | { readonly kind: 'link'; readonly problems: readonly Problem[] };

export interface Message {
  /** The id of its identifier, and its place among the messages under that identifier. */
  readonly key: string;
  readonly sender: string;
  readonly identifier: string;
  readonly status: Status;
  readonly msgType: MessageType;
  readonly sent: number;
  readonly digest: string;
  /** The identifiers of its own sender that it names. */
  readonly references: readonly string[];
  /** CAP forbids spaces in an identifier, but they are sent. Several bare references may then be this one. */
  readonly spaced?: string;
  readonly request: Request;
  readonly warnings: readonly Problem[];
  readonly receivedAt: number;

  // The rest is what was true as it came, on which the rules that do depend on arrival rest.

  /** Higher than that of every message of its thread that was stored before. */
  readonly arrival: number;
  /** Its identifier now means this message. Not so if it names its own identifier, or is a Cancel under one in use. */
  readonly takesIdentifier: boolean;
  /** The references that led to no alert. */
  readonly unknown?: readonly string[];
  /** Its sender was told that it was taken. */
  readonly isAccepted: boolean;
  /** It needed an alert of its own, with this id. */
  readonly opens?: string;
  /** Nobody sent it: it was made from an item of format 1, or to open an alert. */
  readonly isStandIn?: true;
  /** For the audit trail. */
  readonly receipt?: Receipt;
}

export interface Receipt {
  readonly cap: BlobRef;
  readonly caller: string;
  readonly sourceIp?: string;
  readonly outcome: 'stored' | 'repeat' | 'ignored' | 'refused';
  readonly problems: readonly Problem[];
  readonly alerts: readonly { readonly id: string; readonly revision: number }[];
}

export type Heading = Pick<
  Message,
  'sender' | 'identifier' | 'status' | 'msgType' | 'sent' | 'digest' | 'references' | 'spaced'
>;

/** The times in `references` are never compared: senders rewrite them. With no references, a message names itself. */
export function headingOf(cap: CapMessage): Heading {
  const { sender, identifier, status, msgType } = cap;
  const named = msgType === 'Alert' ? [] : cap.references.length > 0 ? cap.references : [cap];
  const references = named.filter((one) => (one.sender ?? sender) === sender).map((one) => one.identifier);
  const isBare = named.length > 1 && named.every((one) => one.sender === undefined);
  return {
    ...{ sender, identifier, status, msgType, sent: Date.parse(cap.sent), digest: contentDigest(cap) },
    references: [...new Set(references)],
    ...(isBare && { spaced: references.join(' ') }),
  };
}

/** A repeat may have a new `sent`. Format 1 did not read `responseType`, and its digests must still match. */
function contentDigest({ sent: _, ...content }: CapMessage): string {
  return digestOf({ ...content, infos: content.infos.map(({ responseTypes: _types, ...info }) => info) });
}

/** Every identifier that may join a message to others. Its own is the first. */
export function identifiersOf({ identifier, references, spaced }: Heading): string[] {
  return [...new Set([identifier, ...references, ...(spaced ? [spaced] : [])])];
}

/** Some senders give a whole chain one identifier. */
export function namesItself({ identifier, references, spaced }: Heading): boolean {
  return references.includes(identifier) || spaced === identifier;
}
