// The audit trail and the alarms of a message. A failure here is logged, and never turns a message away.

import { actsFor, type Caller, isOperator } from '../../core/access/caller.ts';
import type { Alert } from '../../core/alert/alert.ts';
import type { CapMessage } from '../../core/cap/message.ts';
import type { Problem } from '../../core/problem.ts';
import type { MessageEvent } from '../../core/status/audit.ts';
import { refusalAlarms } from '../../core/status/refusal-alarms.ts';
import type { Stages } from '../../core/status/stages.ts';
import { reasonOf } from '../../core/words.ts';
import type { Services } from '../../store/store.ts';
import { type Accepted, type Attempt, alertsOf, lookUpTargets } from './attempt.ts';

/** Most CAP messages are smaller, and then go into the audit item itself. */
const INLINE_CAP_BYTES = 16 * 1024;

export interface Arrival {
  readonly bytes: Uint8Array;
  readonly message: CapMessage;
  readonly caller: Caller;
  readonly sourceIp?: string;
  readonly at: number;
  readonly stagesMs: Stages;
}

type Recorder = Pick<Services, 'store' | 'log'>;

/** False if it failed. */
export function recordAccepted({ kind, alerts }: Accepted, arrival: Arrival, recorder: Recorder): Promise<boolean> {
  return logged(audit(alerts, kind, [], arrival, recorder), recorder);
}

export function recordIgnored(alerts: readonly Alert[], arrival: Arrival, recorder: Recorder): Promise<boolean> {
  return logged(audit(alerts, 'ignored', [], arrival, recorder), recorder);
}

export function recordRefused(problems: readonly Problem[], arrival: Arrival, attempt: Attempt): Promise<boolean> {
  const record = async (): Promise<void> => {
    const isAlert = arrival.message.msgType === 'Alert';
    const alerts = alertsOf(isAlert ? [attempt.own] : await lookUpTargets(attempt)).map(({ value }) => value);
    const alarms = refusalAlarms(problems, alerts, arrival.message, arrival.at).map((alarm) =>
      attempt.store.alarms.notice(alarm, arrival.at),
    );
    await Promise.all([audit(alerts, 'refused', problems, arrival, attempt), ...alarms]);
  };
  return logged(record(), attempt);
}

/**
 * It may be forged, so it goes in no alert's trail. But if a sender's own credential brought it, its signature was
 * refused, and somebody must hear that an alert did not change.
 */
export async function recordNotAdmitted(
  problems: readonly Problem[],
  arrival: Arrival,
  recorder: Recorder,
): Promise<void> {
  const { caller, message, at } = arrival;
  if (isOperator(caller) || !actsFor(caller, message.sender)) return;
  for (const alarm of refusalAlarms(problems, [], message, at))
    await logged(recorder.store.alarms.notice(alarm, at), recorder);
}

async function audit(
  alerts: readonly Alert[],
  outcome: MessageEvent['outcome'],
  problems: readonly Problem[],
  { bytes, message: { msgType, sender, identifier }, caller, sourceIp, at, stagesMs }: Arrival,
  { store }: Recorder,
): Promise<void> {
  if (alerts.length === 0) return;
  const cap = await store.blobs.put(bytes, INLINE_CAP_BYTES);
  const event = {
    at,
    type: 'message',
    outcome,
    msgType,
    sender,
    identifier,
    caller: caller.name,
    sourceIp,
    problems: problems.slice(0, 20),
    cap,
    stagesMs,
  } as const;
  await Promise.all(alerts.map(({ id, revision }) => store.audit.append(id, [{ ...event, revision }])));
}

async function logged(work: Promise<void>, { log }: Recorder): Promise<boolean> {
  try {
    await work;
    return true;
  } catch (error) {
    log.error('a message could not be recorded', { reason: reasonOf(error) });
    return false;
  }
}
