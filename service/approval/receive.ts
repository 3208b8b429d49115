// Intake, for every sender: a message that needs a second person is held, and one that ends an alert ends what is held.
import { type Alert, cellCountOf, entryId, isOver } from '../../core/alert/alert.ts';
import { isLocated } from '../../core/alert/area.ts';
import { cancelledLanguages } from '../../core/alert/cancel.ts';
import { headingOf } from '../../core/alert/message.ts';
import { preview } from '../../core/alert/preview.ts';
import { warningsThatFit } from '../../core/alert/size.ts';
import {
  type Actor,
  type Approval,
  actorOf,
  capDigest,
  decided,
  isWaiting,
  overdueAt,
  type PlannedBroadcast,
  plannedOf,
  requested,
  standingOf,
} from '../../core/approval/approval.ts';
import { endedBy, endingsOf } from '../../core/approval/endings.ts';
import type { CapMessage } from '../../core/cap/message.ts';
import type { Problem } from '../../core/problem.ts';
import { reasonOf } from '../../core/words.ts';
import type { Services } from '../../store/store.ts';
import { accessOf } from '../http/access.ts';
import { namesOf } from '../intake/history.ts';
import { type Outcome, type Submission, submit } from '../intake/submit.ts';
import { foldedAround } from './overtaken.ts';
import { type Stepped, step } from './steps.ts';

type Held = Extract<Outcome, { kind: 'needs-approval' }>;

export type Received =
  Exclude<Outcome, Held> | (Omit<Held, 'kind'> & { readonly kind: 'stored' | 'repeat'; readonly approval: Approval });

const namedIn = (message: CapMessage): string[] =>
  headingOf(message).references.map((identifier) => entryId(message.sender, identifier));

const ALL_WITHDRAWN: Problem = {
  code: 'all-withdrawn',
  message:
    'the message still waited for approval, so all of it is withdrawn, in every area and language; send any part that should go out as a new Alert',
};

function mayBePartial(message: CapMessage): boolean {
  const groups = cancelledLanguages(message);
  const isLimited = groups.ok && groups.value.some(({ languages }) => languages.length > 0);
  return message.msgType === 'Cancel' && (isLimited || message.infos.some(({ areas }) => areas.some(isLocated)));
}

/** `author` is who wrote it, where the CBC sends it for them. */
export async function receive(submission: Submission, services: Services, author?: Actor): Promise<Received> {
  const outcome = await submit(submission, services);
  const { caller, message, warnings } = outcome;
  const by = author ?? actorOf(caller);
  const about = ({ approval, isNew }: Stepped, more: readonly Problem[] = []): Received => ({
    ...{ caller, message, approval, warnings: [...approval.warnings, ...more] },
    kind: isNew ? 'stored' : 'repeat',
  });
  if (outcome.kind === 'needs-approval') {
    const held = await hold(outcome, submission, by, services);
    return 'approval' in held ? about(held) : { kind: 'refused', caller, message, warnings, problems: [held] };
  }
  if (!message || message.msgType === 'Alert') return outcome;

  const unasked = mayBePartial(message) ? [ALL_WITHDRAWN] : [];
  if ('problems' in outcome && outcome.problems[0]?.code === 'unknown-alert') {
    const [ended] = await endHeld(message, by, services);
    return ended ? about(ended, unasked) : outcome;
  }
  if (outcome.kind !== 'stored') return outcome;
  const isEnd = outcome.alerts.some((alert) => isOver(alert, services.now()));
  if (!isEnd && message.msgType !== 'Cancel') return outcome;
  // The alert has changed, and its sender must be told so. What is left waiting is judged again before it is sent.
  const ended = await endHeld(message, by, services).catch((error: unknown) => {
    services.log.warn('a message may still wait for an alert that has ended', { reason: reasonOf(error) });
    return [];
  });
  return ended.length > 0 && !isEnd ? { ...outcome, warnings: [...warnings, ...unasked] } : outcome;
}

async function endHeld(message: CapMessage, by: Actor, services: Services): Promise<Stepped[]> {
  const held = await heldBeside(message, services);
  if (held.length === 0) return [];
  const heading = headingOf(message);
  const folded = await foldedAround(namesOf(heading), services);
  const isEnded = (one: Approval): boolean => endingsOf(one, folded).some(({ digest }) => digest === heading.digest);
  return voidAll('cancelled', held.filter(isEnded), message, by, services);
}

/** A Test must never touch an Actual message. */
async function heldBeside({ sender, status }: CapMessage, { store }: Services): Promise<Approval[]> {
  const all = (await store.approvals.all()).map(({ value }) => value);
  return all.filter((one) => one.sender === sender && one.status === status && one.state !== 'sent');
}

/** Gives those that are now in that state. */
async function voidAll(
  state: 'cancelled' | 'replaced',
  meant: readonly Approval[],
  message: CapMessage,
  by: Actor,
  services: Services,
): Promise<Stepped[]> {
  const next = (one?: Approval): Approval | undefined =>
    one && isWaiting(one) ? decided(one, state, by, services.now(), endedBy(message)) : undefined;
  const stepped = await Promise.all(meant.map(({ id }) => step(id, next, services)));
  return stepped.flatMap((one) => (one?.approval.state === state ? one : []));
}

async function hold(
  outcome: Held,
  { bytes, credential }: Submission,
  author: Actor,
  services: Services,
): Promise<Stepped | Problem> {
  const { target, warnings } = outcome;
  const message = outcome.message as CapMessage;
  const { sender, identifier, msgType, status, sent, digest: content } = headingOf(message);
  const { network, trust } = await accessOf(credential, services);
  const { now } = trust;
  const [cap, planned] = await Promise.all([
    services.store.blobs.put(bytes),
    preview(bytes, network, now, { maxCells: 0, assumeKnown: true }),
  ]);
  const id = entryId(sender, identifier);
  const broadcasts = planned.broadcasts.map((broadcast) => withKeptArea(plannedOf(broadcast), target));
  const minutes = network.config.senders.find((one) => one.sender === sender)?.approvalMinutes;
  const request = {
    ...{ id, sender, identifier, msgType, status, sent, content, cap, author, broadcasts },
    digest: capDigest(bytes),
    submittedAt: now,
    follows: namedIn(message).slice(0, 100),
    alertId: target?.id,
    warnings: warningsThatFit(warnings),
  };

  let standing: ReturnType<typeof standingOf> = 'new';
  const next = (earlier?: Approval): Approval | undefined => {
    standing = standingOf(request, earlier);
    const waitsSince = earlier && isWaiting(earlier) ? earlier.waitsSince : now;
    const times = { waitsSince, overdueAt: overdueAt(broadcasts, waitsSince, minutes) };
    return standing === 'new' ? requested({ ...request, ...times }, earlier) : undefined;
  };
  const stepped = (await step(id, next, services)) as Stepped;
  if (typeof standing === 'object') return standing;
  if (isWaiting(stepped.approval) && msgType === 'Update') {
    const isReplaced = (other: Approval): boolean =>
      other.id !== id && request.follows.includes(other.id) && other.sent <= sent;
    await voidAll('replaced', (await heldBeside(message, services)).filter(isReplaced), message, author, services);
  }
  return stepped;
}

/** An Update that gives no area is for that of its alert, and the approver must see how large that is. */
function withKeptArea(planned: PlannedBroadcast, target: Alert | undefined): PlannedBroadcast {
  const kept = target?.broadcasts.find(({ language }) => language === planned.language) ?? target?.broadcasts[0];
  if (planned.cellCount > 0 || !kept) return planned;
  return { ...planned, wholeNetwork: kept.area.wholeNetwork, cellCount: cellCountOf(kept.area) };
}
