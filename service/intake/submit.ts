// From the bytes of a CAP message to a stored revision and its jobs.
import { actsFor, type Caller, type Credential } from '../../core/access/caller.ts';
import { type Alert, isOver } from '../../core/alert/alert.ts';
import { headingOf } from '../../core/alert/message.ts';
import type { CapMessage } from '../../core/cap/message.ts';
import { readCap } from '../../core/cap/read.ts';
import { type Problem, quote } from '../../core/problem.ts';
import { type Stages, stopwatch } from '../../core/status/stages.ts';
import type { Services } from '../../store/store.ts';
import { accessOf } from '../http/access.ts';
import type { Charge } from '../http/throttle.ts';
import { admitArrival, candidateOf, chargeFor, checkOwner } from './admit.ts';
import { namesOf, readHistory } from './history.ts';
import { contextOf } from './places.ts';
import { queueJobs } from './queue.ts';
import { record, recordNotAdmitted } from './record.ts';
import { type Arrival, type Taken, take } from './take.ts';

export interface Submission {
  readonly bytes: Uint8Array;
  readonly credential: Credential;
  readonly sourceIp?: string;
  /** Counts the message against its sender's rate, and throws if that is used up. */
  readonly charge?: Charge;
  /** Who has agreed to it. Without one, no text of a sender that needs approval is taken. */
  readonly approvedBy?: string;
  /**
   * For a caller that may reply before this has ended. Lambda then freezes the work, for hours it may be, and the
   * message must not be stored when it goes on.
   */
  readonly signal?: AbortSignal;
}

export type Outcome = Result & { readonly caller: Caller; readonly message?: CapMessage; readonly stagesMs?: Stages };

type Result = { readonly warnings: readonly Problem[] } & (
  | { readonly kind: 'stored' | 'repeat'; readonly alerts: readonly [Alert, ...Alert[]] }
  | { readonly kind: 'ignored' }
  | { readonly kind: 'needs-approval'; readonly target?: Alert }
  | { readonly kind: 'unreadable' | 'forbidden' | 'refused'; readonly problems: readonly Problem[] }
);

const MAX_ATTEMPTS = 100;

const NOT_QUEUED: Problem = {
  code: 'not-queued',
  message: 'the message is stored, but could not be queued and may wait a minute; send it again to hurry it',
};

/** Throws when the store fails. The message may then be stored or not, and sending it again is always safe. */
export async function submit(submission: Submission, services: Services): Promise<Outcome> {
  const { bytes, credential, sourceIp, charge, approvedBy, signal } = submission;
  const { store } = services;
  const watch = stopwatch(services.now);
  const read = readCap(bytes);
  watch.lap('read');
  const { warnings } = read;
  if (!read.ok) {
    const access = await accessOf(credential, services);
    charge?.('messages', access);
    return { kind: 'unreadable', caller: access.caller, problems: read.problems, warnings };
  }

  // Nothing comes of the history unless the caller may send as this sender.
  const heading = headingOf(read.value);
  let [access, history] = await Promise.all([accessOf(credential, services), readHistory(namesOf(heading), store)]);
  const { caller, network } = access;
  if (charge) chargeFor(read.value, charge, history, access);
  const admitted = await admitArrival(bytes, read.value, history, access);
  if (!admitted.ok) {
    if (actsFor(caller, heading.sender)) await recordNotAdmitted(admitted.problems, read.value, caller, services);
    return { kind: 'forbidden', caller, message: read.value, problems: admitted.problems, warnings };
  }
  const candidate = candidateOf(admitted.value, access, warnings, approvedBy);
  const { cap, intent } = candidate;
  const about = { caller, message: cap, stagesMs: watch.stagesMs };
  if (intent.ok && intent.value === 'ignore') return { ...about, kind: 'ignored', warnings: candidate.warnings };
  watch.lap('admit');

  const arrival: Arrival = {
    ...{ ...candidate, bytes, watch, sourceIp, signal, at: access.trust.now },
    caller: approvedBy === undefined ? caller.name : `${caller.name}, approved by ${approvedBy}`,
  };
  const context = contextOf(services, network);
  let taken = await checkOwner(cap, caller, store);
  for (let attempts = 0; !taken; attempts++) {
    if (attempts === MAX_ATTEMPTS) throw new Error('other messages kept changing the alert first');
    const result = await take(arrival, history, context);
    if (result === 'raced') history = await readHistory(namesOf(heading), store);
    else taken = result;
  }
  watch.lap('commit');

  const result = resultOf(taken, arrival, services.now());
  // A repeat queues its jobs again, as the first attempt may have died before it did.
  const due = new Set([...taken.revised, ...taken.alerts.filter(({ ending }) => ending || 'alerts' in result)]);
  const isQueued = await queueJobs([...due], services);
  await record(taken, arrival, services);
  return { ...about, ...result, warnings: [...result.warnings, ...(isQueued ? [] : [NOT_QUEUED])] };
}

function resultOf({ verdict, alerts }: Taken, { intent, warnings }: Arrival, now: number): Result {
  if (!verdict.ok) return { kind: 'refused', problems: verdict.problems, warnings: [...warnings, ...verdict.warnings] };
  if (verdict.value === 'held') return { kind: 'needs-approval', target: alerts[0], warnings: verdict.warnings };
  const [first, ...others] = alerts;
  if (first && !(intent.ok && intent.value === 'withhold')) {
    return { kind: verdict.value === 'applied' ? 'stored' : 'repeat', alerts: [first, ...others], warnings: [] };
  }
  // An Update that is not for phones says that the danger goes on.
  const onAir = alerts
    .filter((alert) => !isOver(alert, now))
    .map(({ identifier }) => ({
      code: 'still-on-air',
      message: `the alert ${quote(identifier)} stays on air unchanged; send a Cancel to stop it`,
    }));
  return { kind: 'ignored', warnings: [...warnings, ...onAir] };
}
