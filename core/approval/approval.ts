// A message that waits for a second person, and what can become of it. Each step is one conditional write of this.
import { createHash } from 'node:crypto';
import { type Caller, needsRole } from '../access/caller.ts';
import type { BlobRef } from '../alert/alert.ts';
import type { PreviewBroadcast } from '../alert/preview.ts';
import type { CapMessage } from '../cap/message.ts';
import { type Checked, type Problem, passed, quote, refused } from '../problem.ts';
import type { ApprovalEvent } from '../status/audit.ts';

/** `approved` lasts until intake has answered, with `sent` or `refused`. */
export type ApprovalState = 'awaiting-approval' | 'sent' | Exclude<ApprovalEvent['action'], 'requested'>;

export type PlannedBroadcast = Pick<
  PreviewBroadcast,
  | 'messageId'
  | 'language'
  | 'level'
  | 'text'
  | 'pages'
  | 'period'
  | 'startsAt'
  | 'expiresAt'
  | 'wholeNetwork'
  | 'cellCount'
>;

export interface Actor {
  /** To show. */
  readonly name: string;
  /** For the audit trail. */
  readonly caller: string;
  readonly personId?: string;
  /** The monthly test that sends for them, as it was saved. */
  readonly schedule?: { readonly id: string; readonly save: string };
}

export interface Approval extends Pick<CapMessage, 'sender' | 'identifier' | 'msgType' | 'status'> {
  /** The message's id, which an Alert shares with its alert. */
  readonly id: string;
  readonly state: ApprovalState;
  readonly cap: BlobRef;
  readonly digest: string;
  /** A repeat has the same `content`, though its bytes may differ in `sent`. */
  readonly content: string;
  readonly sent: number;
  readonly author: Actor;
  readonly submittedAt: number;
  /** A change does not put the alarm off. */
  readonly waitsSince: number;
  readonly overdueAt: number;
  /** The ids of the messages that it names. */
  readonly follows: readonly string[];
  /** The alert that it would change or, once it is sent, that it made or changed. */
  readonly alertId?: string;
  readonly broadcasts: readonly PlannedBroadcast[];
  readonly warnings: readonly Problem[];
  readonly decision?: { readonly by: Actor; readonly at: number; readonly reason?: string };
  /** Why intake refused it after all. */
  readonly problems?: readonly Problem[];
  /** Steps that may not be in the audit trail yet. */
  readonly unrecorded: readonly (ApprovalEvent & { readonly at: number })[];
}

export const THE_CBC: Actor = { name: 'the CBC', caller: 'the CBC' };

const DEFAULT_MINUTES = 5;

/** One that starts later is not overdue until so long before its start. */
const NOTICE_MS = 30 * 60_000;

export function actorOf({ name, person }: Caller): Actor {
  return { name: person?.name ?? name, caller: name, ...(person && { personId: person.id }) };
}

/** All of SHA-256, of the bytes as they came. The author chooses them, so half of it would not rule out a collision. */
export function capDigest(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('hex');
}

export function plannedOf(broadcast: PreviewBroadcast): PlannedBroadcast {
  const { messageId, language, level, text, pages, period, startsAt, expiresAt, wholeNetwork, cellCount } = broadcast;
  return { messageId, language, level, text, pages, period, startsAt, expiresAt, wholeNetwork, cellCount };
}

export function overdueAt(broadcasts: readonly PlannedBroadcast[], now: number, minutes = DEFAULT_MINUTES): number {
  const starts = broadcasts.map(({ startsAt }) => Date.parse(startsAt));
  return Math.max(now + minutes * 60_000, starts.length > 0 ? Math.min(...starts) - NOTICE_MS : now);
}

export function isWaiting({ state }: Approval): boolean {
  return state === 'awaiting-approval';
}

export function isAgreed({ state }: Approval): boolean {
  return state === 'approved' || state === 'sent';
}

export function hasLapsed({ broadcasts }: Approval, now: number): boolean {
  return (
    broadcasts.length > 0 && broadcasts.every(({ expiresAt }) => expiresAt !== null && Date.parse(expiresAt) <= now)
  );
}

export function isOwn({ author }: Approval, { person, name }: Caller): boolean {
  return person ? author.personId === person.id : author.caller === name;
}

function noted(approval: Approval, action: ApprovalEvent['action'], by: Actor, at: number, reason?: string): Approval {
  const { identifier, digest, cap } = approval;
  const event = { at, type: 'approval', action, identifier, digest, caller: by.caller, reason } as const;
  // The trail keeps each version, also one that never went on air.
  return { ...approval, unrecorded: [...approval.unrecorded, action === 'requested' ? { ...event, cap } : event] };
}

/** How a message stands to what is held under its identifier. A try that comes late must undo no decision and no change. */
export function standingOf(
  { digest, content, sent, identifier }: Pick<Approval, 'digest' | 'content' | 'sent' | 'identifier'>,
  earlier: Approval | undefined,
): 'new' | 'repeat' | Problem {
  if (!earlier || earlier.state === 'refused') return 'new';
  const isOpen = isWaiting(earlier) || earlier.state === 'approved';
  if (digest === earlier.digest || (isOpen && content === earlier.content)) return 'repeat';
  const name = quote(identifier);
  if (earlier.state === 'approved') {
    return { code: 'identifier-taken', message: `${name} has just been approved with other content; send an Update` };
  }
  if (sent >= earlier.sent) return 'new';
  return {
    code: 'out-of-date',
    message: `a later version of ${name} came first; if this one holds, send it with a new time`,
  };
}

/** `earlier` is what stood under the same identifier. Nothing that was said of it holds for the new content. */
export function requested(request: Omit<Approval, 'state' | 'unrecorded'>, earlier?: Approval): Approval {
  const { author, submittedAt } = request;
  const before = earlier && isWaiting(earlier) ? decided(earlier, 'replaced', author, submittedAt) : earlier;
  const waiting = { ...request, state: 'awaiting-approval', unrecorded: before?.unrecorded ?? [] } as const;
  return noted(waiting, 'requested', author, submittedAt);
}

export function decided(
  approval: Approval,
  state: Exclude<ApprovalState, 'awaiting-approval' | 'sent' | 'refused'>,
  by: Actor,
  at: number,
  reason?: string,
): Approval {
  return noted({ ...approval, state, decision: { by, at, reason } }, state, by, at, reason);
}

export function refusedByIntake(approval: Approval, all: readonly Problem[], at: number): Approval {
  const problems = all.slice(0, 20);
  return noted({ ...approval, state: 'refused', problems }, 'refused', THE_CBC, at, problems[0]?.message);
}

/** Whether the caller may approve it or send it back, having read the content with that digest. */
export function checkSecondPerson(approval: Approval, caller: Caller, digest: string): Checked<undefined> {
  const role = needsRole(caller, ['approver'], approval.sender);
  if (!role.ok) return role;
  if (isOwn(approval, caller)) {
    return refused('own-message', 'you wrote this message, so somebody else must decide on it; you may withdraw it');
  }
  if (digest === approval.digest) return passed(undefined);
  return refused('changed', 'the message has changed since you read it; read it again');
}

export function checkWithdrawal({ sender }: Approval, caller: Caller): Checked<undefined> {
  return needsRole(caller, ['author', 'operator'], sender);
}

export function notWaiting({ state, decision }: Approval): Checked<never> {
  const by = decision ? `, by ${decision.by.name}` : '';
  const reason = decision?.reason ? ` (${quote(decision.reason, 500)})` : '';
  return refused('not-waiting', `this message no longer waits: it was ${state.replace('-', ' ')}${by}${reason}`);
}
