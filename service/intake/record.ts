// The audit trail and the alarms of a message. A failure here is logged, and never turns a message away: the trail
// gets what it lacks of a stored message from the message itself.
import { type Caller, isOperator } from '../../core/access/caller.ts';
import { headingOf } from '../../core/alert/message.ts';
import type { CapMessage } from '../../core/cap/message.ts';
import type { Problem } from '../../core/problem.ts';
import { refusalAlarms } from '../../core/status/refusal-alarms.ts';
import { reasonOf } from '../../core/words.ts';
import type { Services } from '../../store/store.ts';
import { namesOf } from './history.ts';
import { type Arrival, outcomeOf, type Taken } from './take.ts';

export async function record(taken: Taken, arrival: Arrival, services: Services): Promise<void> {
  const { verdict, alerts, stored } = taken;
  const { store, now } = services;
  const { cap, caller, sourceIp, bytes, watch, intent } = arrival;
  const problems = verdict.ok ? [] : verdict.problems.slice(0, 20);
  const audit = async (): Promise<void> => {
    if (alerts.length === 0) return;
    const event = {
      ...{
        at: stored?.receivedAt ?? arrival.at,
        type: 'message' as const,
        key: stored?.key,
        caller,
        sourceIp,
        problems,
      },
      ...{ msgType: cap.msgType, sender: cap.sender, identifier: cap.identifier, stagesMs: watch.stagesMs },
      outcome: outcomeOf(verdict, intent),
      cap: stored?.receipt?.cap ?? (await store.blobs.put(bytes)),
    } as const;
    await Promise.all(alerts.map(({ id, revision }) => store.audit.append(id, [{ ...event, revision }])));
  };
  const alarms =
    verdict.ok || (await endsHeld(problems, cap, services)) ? [] : refusalAlarms(problems, alerts, cap, now());
  await logged([audit(), ...alarms.map((alarm) => store.alarms.notice(alarm, now()))], services);
}

/**
 * It may be forged, so it goes in no alert's trail. But if a sender's own credential brought it, its signature was
 * refused, and somebody must hear that an alert did not change.
 */
export async function recordNotAdmitted(
  problems: readonly Problem[],
  cap: CapMessage,
  caller: Caller,
  services: Services,
): Promise<void> {
  const alarms = isOperator(caller) ? [] : refusalAlarms(problems, [], cap, services.now());
  await logged(
    alarms.map((alarm) => services.store.alarms.notice(alarm, services.now())),
    services,
  );
}

/** It names no alert because its alert was held for approval. Ending that is the caller's next step, and no fault. */
async function endsHeld(problems: readonly Problem[], cap: CapMessage, { store }: Services): Promise<boolean> {
  if (problems[0]?.code !== 'unknown-alert') return false;
  const named = namesOf(headingOf(cap)).slice(0, 10);
  return (await Promise.all(named.map(({ id }) => store.approvals.get(id).catch(() => undefined)))).some(Boolean);
}

async function logged(work: readonly Promise<void>[], { log }: Services): Promise<void> {
  for (const result of await Promise.allSettled(work)) {
    if (result.status === 'rejected') log.error('a message could not be recorded', { reason: reasonOf(result.reason) });
  }
}
