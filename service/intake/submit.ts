// From the bytes of a CAP message to a stored revision and its jobs.

import { actsFor, type Caller, type Credential } from '../../core/access/caller.ts';
import { notYours } from '../../core/alert/chain.ts';
import { type Intent, intentOf, targetsOf } from '../../core/alert/intent.ts';
import type { CapMessage } from '../../core/cap/message.ts';
import { readCap } from '../../core/cap/read.ts';
import type { Problem } from '../../core/problem.ts';
import { type Stages, stopwatch } from '../../core/status/stages.ts';
import type { Services } from '../../store/store.ts';
import { accessOf } from '../http/access.ts';
import type { Charge } from '../http/throttle.ts';
import { admitArrival, chargeFor } from './admit.ts';
import { type Accepted, type Attempt, lookAhead, type Verdict } from './attempt.ts';
import { end } from './end.ts';
import { queueJobs } from './queue.ts';
import { type Arrival, recordAccepted, recordNotAdmitted, recordRefused } from './record.ts';
import { keepInChain } from './refused.ts';
import { start } from './start.ts';
import { update } from './update.ts';
import { withholdUpdate } from './withhold.ts';

export interface Submission {
  readonly bytes: Uint8Array;
  readonly credential: Credential;
  readonly sourceIp?: string;
  /** Counts the message against its sender's rate, and throws if that is used up. */
  readonly charge?: Charge;
  /**
   * For a caller that may reply before this has ended. Lambda then freezes the work, for hours it may be, and no attempt
   * must be made on what has been stored by the time it goes on.
   */
  readonly signal?: AbortSignal;
}

export type Outcome = Result & { readonly caller: Caller; readonly message?: CapMessage; readonly stagesMs?: Stages };

type Result = { readonly warnings: readonly Problem[] } & (
  | Accepted
  | { readonly kind: 'ignored' }
  | { readonly kind: 'unreadable' | 'forbidden' | 'refused'; readonly problems: readonly Problem[] }
);

type Request = Exclude<Intent, 'ignore' | 'withhold'>;

const MAX_ATTEMPTS = 25;

const NOT_QUEUED: Problem = {
  code: 'not-queued',
  message: 'the message is stored, but could not be queued and may wait a minute; send it again to hurry it',
};

const NOT_RECORDED: Problem = {
  code: 'not-recorded',
  message: 'the message is stored, but may be missing from the audit trail; send it again to record it',
};

/** Throws when the store fails. The message may then be stored or not, and sending it again is always safe. */
export async function submit(
  { bytes, credential, sourceIp, charge, signal }: Submission,
  services: Services,
): Promise<Outcome> {
  const { store, log } = services;
  const watch = stopwatch(services.now);
  const read = readCap(bytes);
  watch.lap('read');
  const { warnings } = read;
  if (!read.ok) {
    const access = await accessOf(credential, services);
    charge?.('messages', access);
    return { kind: 'unreadable', caller: access.caller, problems: read.problems, warnings };
  }
  const at = services.now();
  let [access, lookups] = await Promise.all([accessOf(credential, services), lookAhead(read.value, store)]);
  const { caller, network } = access;
  if (charge) await chargeFor(read.value, charge, lookups, access, store);
  const arrival: Arrival = { bytes, message: read.value, caller, sourceIp, at, stagesMs: watch.stagesMs };
  const admitted = await admitArrival(arrival, lookups, access, store);
  if (!admitted.ok) {
    await recordNotAdmitted(admitted.problems, arrival, services);
    return { kind: 'forbidden', caller, message: read.value, problems: admitted.problems, warnings };
  }
  const { message, sender } = admitted.value;
  const about = { caller, message, stagesMs: watch.stagesMs };
  watch.lap('admit');

  const context = { ...about, network, sender, watch, warnings, store, log };
  for (let attempts = 1; attempts <= MAX_ATTEMPTS; attempts++) {
    signal?.throwIfAborted();
    const result = await tryOnce({ ...context, ...lookups, now: services.now() }, arrival);
    if (result !== 'raced') return { ...about, ...result };
    lookups = await lookAhead(message, store);
  }
  throw new Error('other messages kept changing the alert first');
}

async function tryOnce(attempt: Attempt, arrival: Arrival): Promise<Result | 'raced'> {
  const { message, network, warnings, now } = attempt;
  const intent = intentOf(message, network.config, now);
  if (intent.ok && (intent.value === 'ignore' || intent.value === 'withhold')) {
    const onAir = intent.value === 'withhold' ? await withholdUpdate(attempt, arrival) : [];
    return onAir === 'raced' ? onAir : { kind: 'ignored', warnings: [...warnings, ...intent.warnings, ...onAir] };
  }

  const verdict = intent.ok ? await carryOut(intent.value as Request, attempt) : intent;
  if (verdict === 'raced') return verdict;
  if (!verdict.ok) {
    if (!(await keepInChain(attempt))) return 'raced';
    await recordRefused(verdict.problems, arrival, attempt);
    return { kind: 'refused', problems: verdict.problems, warnings: [...warnings, ...verdict.warnings] };
  }

  attempt.watch.lap('commit');
  // A repeat queues its jobs again, as the first attempt may have died before it did.
  const [isQueued, isRecorded] = await Promise.all([
    queueJobs(verdict.value.alerts, attempt),
    recordAccepted(verdict.value, arrival, attempt),
  ]);
  return { ...verdict.value, warnings: [...(isQueued ? [] : [NOT_QUEUED]), ...(isRecorded ? [] : [NOT_RECORDED])] };
}

async function carryOut(intent: Request, attempt: Attempt): Promise<Verdict> {
  if (intent === 'start') return start(attempt);
  const targets = targetsOf(attempt.message);
  const [first] = targets;
  if (first && !targets.some(({ sender }) => actsFor(attempt.caller, sender))) return notYours(first.identifier);
  return { update, end }[intent](attempt);
}
