import type { CapMessage, Status } from '../cap/message.ts';
import { isEtws } from '../cbs/etws.ts';
import type { Level } from '../cbs/levels.ts';
import type { BroadcastId, Serial } from '../cbs/serial.ts';
import type { Rat } from '../cells/ids.ts';
import { digestOf } from '../digest.ts';
import type { Problem } from '../problem.ts';

/** Stored bytes, named by their digest. Small ones travel inside the item that refers to them. */
export interface BlobRef {
  readonly digest: string;
  readonly size: number;
  readonly inline?: Uint8Array;
}

/** The cells of an area that one pool serves. */
export interface PoolShare {
  readonly pool: string;
  /** Absent in what release 0.1.0 stored. */
  readonly rat?: Rat;
  readonly cellCount: number;
  readonly roster: BlobRef;
}

export interface Area {
  /** The version of the network that the cells were chosen from. */
  readonly network: string;
  /** Written with no cell list, so that it also reaches cells that ours lacks. */
  readonly wholeNetwork: boolean;
  readonly shares: readonly PoolShare[];
  /** The geo-fence, as Warning Area Coordinates. */
  readonly coordinates?: Uint8Array;
}

/** What one `info` asks for, apart from where. */
export interface Announcement {
  readonly language: string;
  readonly level: Level;
  readonly messageId: number;
  /** As the phone shows it. */
  readonly text: string;
  readonly dcs: number;
  readonly pages: number;
  readonly content: Uint8Array;
  /** In seconds. */
  readonly period: number;
  readonly startsAt: number;
  readonly expiresAt?: number;
  readonly indications: boolean;
}

export interface Broadcast extends Announcement {
  readonly serial: Serial;
  readonly area: Area;
}

/** A message that made a revision. */
export interface ChainLink {
  readonly msgType: CapMessage['msgType'];
  readonly identifier: string;
  readonly sent: number;
  /** Of everything in the message but `sent`. */
  readonly digest: string;
  /** It is an Update with no area. */
  readonly keepsArea?: true;
}

export interface Ending {
  /** `expired` is an Update that had expired when it came; `superseded`, one that continued another alert. */
  readonly cause: 'cancelled' | 'expired' | 'all-clear' | 'superseded';
  readonly at: number;
}

/** An operator's word that an ended alert can never finish. It holds for as long as its revision is the newest. */
export interface Closure {
  readonly revision: number;
  readonly at: number;
  readonly by: string;
  readonly reason: string;
}

/** An alert at its newest revision: what should be on air. Times are milliseconds since 1970. */
export interface Alert {
  readonly kind: 'alert';
  readonly id: string;
  readonly sender: string;
  readonly identifier: string;
  readonly status: Status;
  readonly receivedAt: number;
  readonly revision: number;
  readonly revisedAt: number;
  /** Once there is an `ending`, these are what was last on air. */
  readonly broadcasts: readonly Broadcast[];
  /** What its sender calls the areas of those. */
  readonly areaNames?: readonly string[];
  /** The geo-fencing triggers, which follow from `broadcasts`. Phones show nothing of them. */
  readonly triggers?: readonly Broadcast[];
  readonly ending?: Ending;
  readonly closure?: Closure;
  /** The alert that took this one's place. Messages that name this one are for that one. */
  readonly continuedBy?: string;
  /** Its first message and its last hundred, for people. No rule reads them. */
  readonly chain: readonly ChainLink[];
  /** Every pool of any revision: each may have something to stop. */
  readonly pools: readonly string[];
  /** The highest serial number of each message code that any revision used. */
  readonly codes: readonly BroadcastId[];
  /** Digests of all the messages of its thread, and of those that make it as it is. Format 1 has neither. */
  readonly folded?: string;
  readonly basis?: string;
  /** The key of the message whose texts it has. */
  readonly source?: string;
  /** The version of the network that its cells were last chosen from. */
  readonly network?: string;
  /** From the message that made this revision. */
  readonly warnings: readonly Problem[];
}

/** The id of an identifier, and so the id of the alert that begins with this identifier. */
export function entryId(sender: string, identifier: string): string {
  return digestOf([sender, identifier]).slice(0, 20);
}

/** By our clock or by that of the revision, which may be ahead: an alert with no `effective` waits for no clock. */
export function hasStarted({ startsAt }: Pick<Announcement, 'startsAt'>, now: number, revisedAt = now): boolean {
  return startsAt <= Math.max(now, revisedAt);
}

export function hasExpired(timed: Pick<Announcement, 'expiresAt'>, now: number): boolean {
  return timed.expiresAt !== undefined && timed.expiresAt <= now;
}

/** The broadcasts that are on air now or are still to come. */
export function standingBroadcasts(alert: Alert, now: number): Broadcast[] {
  return alert.ending ? [] : alert.broadcasts.filter((broadcast) => !hasExpired(broadcast, now));
}

export function isOver(alert: Alert, now: number): boolean {
  return standingBroadcasts(alert, now).length === 0;
}

export function cellCountOf(area: Area): number {
  return area.shares.reduce((sum, share) => sum + share.cellCount, 0);
}

/** Equal for two areas with the same cells. */
export function areaDigest(area: Area): string {
  return digestOf(area.shares.map((share) => share.roster.digest).sort());
}

/** Endings, Cancels, level 1 and ETWS take the queue that no burst of other alerts can fill. */
export function queueOf(alert: Alert): 'urgent' | 'normal' {
  const isUrgent =
    alert.ending !== undefined ||
    alert.chain.at(-1)?.msgType === 'Cancel' ||
    alert.broadcasts.some((broadcast) => broadcast.level === 'level-1' || isEtws(broadcast));
  return isUrgent ? 'urgent' : 'normal';
}
