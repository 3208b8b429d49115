// A held message as callers see it: by itself, and in the form of an alert's status.
import type { Caller } from '../access/caller.ts';
import { quote } from '../problem.ts';
import type { Alarm } from '../status/alarm.ts';
import type { AlertStatus, State } from '../status/status.ts';
import { duration, isoTime } from '../words.ts';
import { type Approval, type ApprovalState, checkSecondPerson, checkWithdrawal, isOwn, isWaiting } from './approval.ts';

type Shown = 'id' | 'state' | 'digest' | 'sender' | 'identifier' | 'msgType' | 'status' | 'broadcasts' | 'warnings';

export interface ApprovalView extends Pick<Approval, Shown | 'problems' | 'alertId'> {
  readonly author: string;
  readonly submittedAt: string;
  readonly overdue: boolean;
  readonly decision?: { readonly by: string; readonly at: string; readonly reason?: string };
  readonly mine: boolean;
  readonly mayApprove: boolean;
  readonly mayWithdraw: boolean;
}

export type HeldStatus = AlertStatus & { readonly approval: ApprovalView };

export function approvalView(approval: Approval, caller: Caller, now: number): ApprovalView {
  const { id, state, digest, sender, identifier, msgType, status, broadcasts, warnings, problems, alertId } = approval;
  const { decision } = approval;
  const waits = isWaiting(approval);
  return {
    ...{ id, state, digest, sender, identifier, msgType, status, broadcasts, warnings, problems, alertId },
    author: approval.author.name,
    submittedAt: isoTime(approval.submittedAt),
    overdue: waits && now >= approval.overdueAt,
    decision: decision && { by: decision.by.name, at: isoTime(decision.at), reason: decision.reason },
    mine: isOwn(approval, caller),
    mayApprove: waits && checkSecondPerson(approval, caller, digest).ok,
    mayWithdraw: waits && checkWithdrawal(approval, caller).ok,
  };
}

const STATES: Record<ApprovalState, State> = {
  'awaiting-approval': 'awaiting-approval',
  approved: 'pending',
  sent: 'pending',
  'sent-back': 'stopped',
  withdrawn: 'stopped',
  cancelled: 'stopped',
  replaced: 'stopped',
  expired: 'expired',
  refused: 'failed',
};

/** It has no revision and no serial numbers, and no pool has heard of it. */
export function heldStatus(approval: Approval, caller: Caller, now: number): HeldStatus {
  const { id, sender, identifier, status, warnings, submittedAt, decision } = approval;
  const state = STATES[approval.state];
  return {
    ...{ id, state, sender, identifier, status, warnings },
    revision: 0,
    receivedAt: isoTime(submittedAt),
    revisedAt: isoTime(decision?.at ?? submittedAt),
    broadcasts: approval.broadcasts.map(({ cellCount, ...broadcast }) => ({
      ...broadcast,
      serial: 0,
      state,
      cells: { requested: cellCount, confirmed: 0, failed: 0, stopped: 0 },
      generations: [],
      pools: [],
    })),
    stopUnconfirmed: 0,
    faults: [],
    approval: approvalView(approval, caller, now),
  };
}

export const OVERDUE_ALARMS = 'approval#';

export function overdueAlarm({ id, sender, identifier, msgType, submittedAt }: Approval, now: number): Alarm {
  const waited = duration((now - submittedAt) / 1000);
  const message = `${msgType} ${quote(identifier)} has waited ${waited} for approval, and is not on air`;
  return { key: OVERDUE_ALARMS + id, kind: 'approval-overdue', message, alertId: id, sender, identifier };
}

export function neverSentAlarm({ id, digest, sender, identifier, msgType, problems }: Approval): Alarm {
  const why = problems?.[0]
    ? `was approved, and then refused: ${problems[0].message}`
    : 'expired before anybody approved it';
  const message = `${msgType} ${quote(identifier)} ${why}`;
  return { key: `never-sent#${id}#${digest}`, kind: 'never-sent', message, alertId: id, sender, identifier };
}

export function whyUnsent({ state, decision, problems }: ApprovalView): string {
  if (state === 'approved') return 'it has been approved, and is about to be sent';
  if (state === 'refused') return `it was approved, and then refused: ${problems?.[0]?.message}`;
  if (state === 'expired') return 'it expired before anybody approved it';
  return `it was ${state.replace('-', ' ')} by ${decision?.by}${decision?.reason ? ` (${quote(decision.reason, 500)})` : ''}`;
}
