// The entries of an alert's audit trail, and of the trail of refusals.
import type { BlobRef } from '../alert/alert.ts';
import type { BroadcastId } from '../cbs/serial.ts';
import type { Outcome, Verdict } from '../delivery/outcome.ts';
import type { Procedure } from '../delivery/run.ts';
import type { Sample } from '../delivery/summary.ts';
import type { Problem } from '../problem.ts';
import type { Stages } from './stages.ts';

export interface MessageEvent {
  readonly type: 'message';
  readonly outcome: 'stored' | 'repeat' | 'ignored' | 'refused';
  /** Of the stored message, in the entry of the request that stored it. */
  readonly key?: string;
  readonly msgType: string;
  readonly sender: string;
  readonly identifier: string;
  /** Who sent it, and by what credential. */
  readonly caller: string;
  readonly sourceIp?: string;
  readonly revision: number;
  readonly problems: readonly Problem[];
  /** The CAP, byte for byte. */
  readonly cap: BlobRef;
  readonly stagesMs?: Stages;
}

/** What is kept of a refused message: never the CAP itself, which may be large and may be anybody's. */
export interface RefusedAttempt {
  readonly caller: string;
  readonly body?: { readonly digest: string; readonly size: number };
  /** As the message claims them. */
  readonly msgType?: string;
  readonly sender?: string;
  readonly identifier?: string;
}

export interface RefusalEvent extends RefusedAttempt {
  readonly type: 'refusal';
  readonly statusCode: number;
  readonly request: string;
  readonly sourceIp?: string;
  readonly problems: readonly Problem[];
  /** How many refusals of this credential were left out since its last entry. */
  readonly omitted?: number;
}

interface Exchange extends BroadcastId {
  readonly pool: string;
  readonly mme: string;
  readonly procedure: Procedure;
}

export interface RequestEvent extends Exchange {
  readonly type: 'request';
  /** Counts an alert's requests to one pool. */
  readonly number?: number;
  /** How many messages carried it, if more than one. They were sent together, and numbered from `number` on. */
  readonly batches?: number;
  /** Its connector did not record it. It was about to be sent, and may have been. */
  readonly recovered?: true;
  readonly connector: string;
  /** Present when it is for NR cells. */
  readonly rat?: 'nr';
  /** Absent when it names no area. */
  readonly cells?: Sample;
  readonly period?: number;
  readonly count?: number;
  /** The serial number that it replaces. */
  readonly replaces?: number;
  readonly reloadedEnb?: string;
  /** On a pool's first request for a revision. */
  readonly stagesMs?: Stages;
}

export interface ResponseEvent extends Exchange {
  readonly type: 'response';
  /** Absent in the trails of format 1, where cause 0 is `accepted`. */
  readonly outcome?: Outcome;
  readonly cause?: number;
  readonly meaning: string;
  /** For the cells that it names. */
  readonly cellOutcomes?: readonly (Verdict & { readonly cells: Sample })[];
  readonly late: boolean;
  readonly diagnostics?: string;
  readonly unknownTrackingAreas?: Sample;
}

export interface IndicationEvent extends Exchange {
  readonly type: 'indication';
  readonly cells: Sample;
  readonly emptyEnbs: Sample;
  /** How many indications it stands for, if more than one. */
  readonly messages?: number;
}

export interface MishapEvent extends Exchange {
  readonly type: 'no-response' | 'faulty-message';
  readonly detail: string;
}

export interface PoolLogEvent {
  readonly type: 'restart' | 'failure' | 'reconnect' | 'etws' | 'foreign-stop' | 'foreign-write';
  readonly pool: string;
  readonly enb?: string;
  readonly cells?: Sample;
}

export interface ReportEvent {
  readonly type: 'report';
  readonly identifier: string;
  readonly msgType: 'Ack' | 'Error';
  readonly delivered: boolean;
  readonly detail: string;
}

export interface ApprovalEvent {
  readonly type: 'approval';
  readonly action:
    | 'requested'
    | 'approved'
    | 'sent-back'
    | 'withdrawn'
    | 'cancelled'
    | 'replaced'
    | 'expired'
    | 'refused';
  readonly identifier: string;
  /** Of the content that the step was for. */
  readonly digest: string;
  readonly caller: string;
  readonly reason?: string;
  /** With `requested`: the CAP, byte for byte. */
  readonly cap?: BlobRef;
}

/** What somebody did that belongs to no alert. */
export interface ActionEvent {
  readonly type: 'action';
  readonly action: string;
  readonly subject?: string;
  readonly reason?: string;
  readonly caller: string;
}

export type TimedRequest = RequestEvent & { readonly at: number };

export type AuditEvent = { readonly at: number } & (
  | MessageEvent
  | RefusalEvent
  | RequestEvent
  | ResponseEvent
  | IndicationEvent
  | MishapEvent
  | PoolLogEvent
  | ReportEvent
  | ApprovalEvent
  | ActionEvent
);

export function capIn(event: AuditEvent): BlobRef | undefined {
  return 'cap' in event ? event.cap : undefined;
}
