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
import type { CapMessage } from '../../core/cap/message.ts';
import { type Problem, quote } from '../../core/problem.ts';
import { reasonOf } from '../../core/words.ts';
import type { Services } from '../../store/store.ts';
import { accessOf } from '../http/access.ts';
import { type Outcome, type Submission, submit } from '../intake/submit.ts';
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

  const named = namedIn(message);
  if ('problems' in outcome && outcome.problems[0]?.code === 'unknown-alert') {
    const isNamed = ({ id, follows, sent }: Approval): boolean =>
      named.includes(id) || (follows.some((one) => named.includes(one)) && sent <= Date.parse(message.sent));
    const [ended] = await voidAll('cancelled', isNamed, message, by, services);
    return ended ? about(ended, mayBePartial(message) ? [ALL_WITHDRAWN] : []) : outcome;
  }
  const over = 'alerts' in outcome ? outcome.alerts.filter((alert) => isOver(alert, services.now())) : [];
  if (over.length > 0 && outcome.kind === 'stored') {
    const isEnded = ({ id, alertId }: Approval): boolean =>
      named.includes(id) || over.some((alert) => alert.id === alertId);
    // The alert has ended, and its sender must be told so. Intake refuses whatever is approved for a cancelled one.
    await voidAll('cancelled', isEnded, message, by, services).catch((error: unknown) =>
      services.log.warn('a message still waits for an alert that has ended', { reason: reasonOf(error) }),
    );
  }
  return outcome;
}

/** Gives those that are now in that state. A Test must never touch an Actual message. */
async function voidAll(
  state: 'cancelled' | 'replaced',
  isMeant: (approval: Approval) => boolean,
  { msgType, identifier, status }: CapMessage,
  by: Actor,
  services: Services,
): Promise<Stepped[]> {
  const reason = `by the ${msgType} ${quote(identifier, 120)}`;
  const next = (one?: Approval): Approval | undefined =>
    one && isWaiting(one) ? decided(one, state, by, services.now(), reason) : undefined;
  const meant = (await services.store.approvals.all()).filter(({ value }) => value.status === status && isMeant(value));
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
    await voidAll('replaced', isReplaced, message, author, services);
  }
  return stepped;
}

/** An Update that gives no area is for that of its alert, and the approver must see how large that is. */
function withKeptArea(planned: PlannedBroadcast, target: Alert | undefined): PlannedBroadcast {
  const kept = target?.broadcasts.find(({ language }) => language === planned.language) ?? target?.broadcasts[0];
  if (planned.cellCount > 0 || !kept) return planned;
  return { ...planned, wholeNetwork: kept.area.wholeNetwork, cellCount: cellCountOf(kept.area) };
}
