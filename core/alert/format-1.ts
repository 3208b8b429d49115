// Format 1 kept no messages: only what they had come to, in one item for each identifier. These stand in for them.
import type { Status } from '../cap/message.ts';
import { refused } from '../problem.ts';
import { type Alert, entryId } from './alert.ts';
import type { Message, Request } from './message.ts';

/** The identifier of an Update or Cancel, or of a message that an Update replaced before it came. */
interface Alias {
  readonly kind: 'alias';
  readonly alertId: string;
  readonly supersededAt?: number;
}

/** A Cancel that came before its alert, with the digest of its area's wording if it gave one. */
interface EarlyCancel {
  readonly kind: 'early-cancel';
  readonly status: Status;
  readonly sent: number;
  readonly area?: string;
}

/** What the item of an identifier can hold. Only alerts are written now. */
export type Entry = (Alert & { readonly areasGiven?: readonly string[] }) | Alias | EarlyCancel;

export function isFormat1(entry: Entry): boolean {
  return entry.kind !== 'alert' || entry.folded === undefined;
}

/** The item that this one leads on to. */
export function onwardOf(entry: Entry): string | undefined {
  return entry.kind === 'alias' ? entry.alertId : entry.kind === 'alert' ? entry.continuedBy : undefined;
}

const LINK: Request = { kind: 'link', problems: [] };

/** `onward` is the next alert on the way from this item. */
export function messagesOf(entry: Entry, sender: string, identifier: string, onward: Alert | undefined): Message[] {
  const made = (status: Status, parts: readonly Partial<Message>[]): Message[] =>
    parts.map((part, i) => ({
      ...{
        key: `${entryId(sender, identifier)}#old${i}`,
        sender,
        identifier,
        status,
        msgType: 'Update',
        sent: 0,
        digest: '',
      },
      ...{ references: [identifier], request: LINK, warnings: [], receivedAt: 0 },
      ...{ arrival: 0, takesIdentifier: false, isAccepted: true, isStandIn: true, ...part },
    }));
  const holder = { takesIdentifier: true, references: onward ? [onward.identifier] : [] };

  if (entry.kind === 'early-cancel') {
    const place = refused('area-missing', 'the area of a Cancel from before the upgrade was not kept');
    const request: Request = { kind: 'cancel', parts: [{ languages: [], wording: entry.area, place }] };
    return made(entry.status, [
      { msgType: 'Cancel', sent: entry.sent, request, unknown: [identifier], isAccepted: false },
    ]);
  }
  if (entry.kind === 'alias') {
    const isAccepted = entry.supersededAt !== undefined || onward?.chain.some((link) => link.identifier === identifier);
    return onward ? made(onward.status, [{ ...holder, isAccepted }]) : [];
  }

  const { id, chain, broadcasts, ending, areasGiven = [] } = entry;
  const links = chain.map(({ msgType, sent, digest }) => ({ msgType, sent, digest }));
  if (onward) return made(entry.status, [{ ...holder, opens: id }, ...links]);
  const sent = Math.max(0, ...links.flatMap((link) => (link.msgType === 'Update' ? link.sent : [])));
  const placed = broadcasts.map(({ serial: _, area, ...announcement }) => ({
    announcement,
    place: { givenBy: id, area },
  }));
  // It broadcast in the holes of a polygon too, so a Cancel that repeats them must not spare them.
  const areas = areasGiven.flatMap((given) => [given, `outline ${given}`]);
  const state = { sent, opens: id, request: { kind: 'broadcast', broadcasts: placed, areas } } as const;
  const request: Request =
    ending?.cause === 'cancelled' ? { kind: 'cancel', parts: [] } : { kind: 'end', cause: 'expired' };
  return made(entry.status, [{ ...holder, references: [] }, state, ...(ending ? [{ sent, request }] : []), ...links]);
}
