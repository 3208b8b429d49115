import type { BlobRef, Broadcast } from '../alert/alert.ts';
import type { BroadcastId } from '../cbs/serial.ts';
import type { CellSet } from '../cells/cell-set.ts';
import type { Rat, Tai } from '../cells/ids.ts';
import type { Roster } from '../cells/roster.ts';
import type { Radio, Station } from '../cells/stations.ts';
import { type Capabilities, capabilitiesOf } from '../policy/capabilities.ts';
import type { Settings } from '../policy/config.ts';
import type { BroadcastCounts, CellVerdict, Verdict } from './outcome.ts';
import type { FailureReason, Procedure, Request, Run } from './run.ts';

/** What one pool was sent for one alert, and what it answered. A pass changes only a copy of it. */
export interface Delivery {
  readonly alertId: string;
  readonly pool: string;
  /** The revision of the alert that it was last planned for. */
  revision: number;
  /** The newest entry of the pool's log that it has taken in. */
  logPosition: number;
  runs: Run[];
  faults: Fault[];
  /** Requests are numbered in the order in which they were stored. */
  lastRequest: number;
  /** The MME that accepted last. Requests prefer it, since only one association keeps them in order. */
  via?: string;
  claim?: Claim;
  /** When it must be planned again though nothing happens. A delivery with no such time waits for a revision. */
  wakeAt?: number;
  /** The `wakeAt` for which a delayed job is on its way. */
  queuedFor?: number;
  /** Events that may not be in the audit trail yet. Planning does not read them. */
  unrecorded?: readonly { readonly at: number }[];
  /** What has been learnt of its cells, pass by pass. Nor does planning read this. */
  evidence?: EvidenceLog;
}

/** As store/evidence.ts packs it: so many pages that are stored apart, and then the entries since. */
export interface EvidenceLog {
  readonly pages: number;
  readonly recent: readonly (string | BlobRef)[];
}

/** Things that happen and are then over, with no state to clear. */
export const INCIDENTS = ['request-refused', 'faulty-message', 'expired-unsent'] as const;

export type FaultKind =
  FailureReason | (typeof INCIDENTS)[number] | 'no-response' | 'no-indications' | 'stop-refused' | 'stop-unconfirmed';

export interface Fault {
  readonly kind: FaultKind;
  readonly mme?: string;
  readonly detail?: string;
  /** The broadcast that it last touched. */
  readonly messageId: number;
  readonly serial: number;
  /** The cells that it keeps off air, or leaves unconfirmed. */
  readonly roster: Roster;
  readonly since: number;
  readonly occurrences: number;
  readonly endedAt?: number;
}

/** Held by the connector that has requests open. */
export interface Claim {
  readonly by: string;
  readonly revision: number;
  readonly renewAt: number;
  readonly until: number;
}

/** What should be on air at one pool. */
export interface Target {
  readonly revision: number;
  /** By the clock that set the broadcasts' starts. */
  readonly revisedAt?: number;
  readonly broadcasts: readonly { readonly broadcast: Broadcast; readonly roster: Roster }[];
  readonly moved?: readonly MovedCells[];
  /** Those that only other pools of this one's generation have now. */
  readonly elsewhere?: readonly Broadcast[];
  /** It is a further Cancel, and these broadcasts' serial numbers are still the alert's own. */
  readonly stopAgain?: readonly (BroadcastId & { readonly wholeNetwork?: boolean })[];
  /** It is an operator's word that the alert can never finish. */
  readonly isClosed?: boolean;
}

/** Cells that this pool had for a broadcast, and that another has now. */
export interface MovedCells {
  readonly broadcast: Broadcast;
  readonly pool: string;
  readonly cells: CellSet;
  /** Those for which that pool has accepted a write, and so will send the Stop. */
  readonly accepted: CellSet;
}

/** The world as one connector sees it. */
export interface Situation {
  readonly now: number;
  readonly connector: string;
  /** The pool's MMEs with which this connector has an association, the most promising first. */
  readonly reachable: readonly string[];
  readonly anotherConnectorReaches: boolean;
  /** The network's, with the pool's own in their place. */
  readonly settings: Settings;
  /** The pool's own word on whether to ask for indications, which holds for every broadcast. */
  readonly indications?: boolean;
  /** LTE and SBc-AP's, unless given. */
  readonly radio?: Radio;
  readonly capabilities?: Capabilities;
}

/** A request to send, with all that it takes to encode it and to make sense of its answer, however late. */
export interface Order extends BroadcastId, Omit<Request, 'firstFor' | 'open' | 'outOfOrder'> {
  /** The tracking area of each of `cells`. */
  readonly roster: Roster;
  readonly tais: readonly Tai[];
  /** That of its cells. It may be sent only to a pool of the same. */
  readonly rat: Rat;
  readonly indications: boolean;
  /** Some of its cells may have had this write before. */
  readonly resend: boolean;
  readonly write?: Write;
  /** It is too large for one message, and goes in these, all at once. They are numbered from its `id` on. */
  readonly batches?: readonly Roster[];
}

export interface Write {
  readonly broadcast: Broadcast;
  /** In seconds, and a whole number of the protocol's units. It stands in for the broadcast's own. */
  readonly period: number;
  readonly count: number;
  /** The serial number that the cells are broadcasting, for a protocol that replaces in place. */
  readonly replaces?: number;
  readonly reloading?: Station;
}

/** Its verdict holds for the cells of the order that `cells` and `unknownTais` leave out. */
export interface Answer extends Verdict {
  readonly kind: 'answer';
  /** The oldest request on the association that had no answer yet. */
  readonly order: Order;
  /** Later ones that the answer could as well be for, had the MME dropped `order`. */
  readonly rivals: readonly Order[];
  readonly diagnostics?: string;
  readonly unknownTais: readonly Tai[];
  /** The cells that it names, each in one group. */
  readonly cells?: readonly CellVerdict[];
  readonly counts?: BroadcastCounts;
}

/** A request came to nothing that can be used, so it may or may not have been carried out. */
export interface Silence {
  readonly kind: 'silence';
  readonly order: Order;
  /** What the MME did wrong. Absent when the request never left. */
  readonly why?: string;
}

/** An acceptance of a request that was sent too long ago to be remembered. */
export interface StrayAcceptance extends BroadcastId, Pick<Verdict, 'cause' | 'meaning'> {
  readonly kind: 'stray';
  readonly procedure: Procedure;
}

export interface Indication extends BroadcastId {
  readonly kind: 'indication';
  readonly procedure: Procedure;
  /** Scheduled, or cancelled. */
  readonly cells: CellSet;
  readonly emptyEnbs: readonly Station[];
  readonly counts?: BroadcastCounts;
}

export interface FaultyMessage extends BroadcastId {
  readonly kind: 'faulty';
  readonly mme: string;
  /** It was a write indication, and none of it could be used. */
  readonly hidesCells: boolean;
  readonly detail: string;
}

/** What an MME said, or failed to say. */
export type News = Answer | Silence | StrayAcceptance | Indication | FaultyMessage;

export function capabilitiesIn({ capabilities, radio }: Pick<Situation, 'capabilities' | 'radio'>): Capabilities {
  return capabilities ?? capabilitiesOf(radio);
}

export function newDelivery(alertId: string, pool: string): Delivery {
  return { alertId, pool, revision: 0, logPosition: 0, runs: [], faults: [], lastRequest: 0 };
}
