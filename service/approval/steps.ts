// The steps of an approval. Each is stored first, and then written to the audit trail; the chores make up for a crash between.
import { type Approval, decided, refusedByIntake, THE_CBC } from '../../core/approval/approval.ts';
import { neverSentAlarm } from '../../core/approval/view.ts';
import { reasonOf } from '../../core/words.ts';
import type { Services } from '../../store/store.ts';
import type { Stored } from '../../store/table.ts';
import { submit } from '../intake/submit.ts';
import { overtaking } from './overtaken.ts';

export interface Stepped {
  readonly approval: Approval;
  /** Whether this call made the step. */
  readonly isNew: boolean;
}

/** `next` gives nothing to leave it as it is. It is asked again if another wrote first. */
export async function step(
  id: string,
  next: (approval: Approval | undefined) => Approval | undefined,
  services: Services,
): Promise<Stepped | undefined> {
  const { approvals } = services.store;
  for (;;) {
    const stored = await approvals.get(id);
    const before = stored?.value ?? (await approvals.find(id));
    const approval = next(before);
    if (!approval) return before && { approval: before, isNew: false };
    const written = await approvals.put(id, approval, stored);
    if (!written) continue;
    await recordSteps(written, services).catch((error: unknown) =>
      services.log.warn('a step of an approval is not recorded yet', { approvalId: id, reason: reasonOf(error) }),
    );
    return { approval, isNew: true };
  }
}

export async function recordSteps(stored: Stored<Approval>, { store, now }: Services): Promise<void> {
  const approval = stored.value;
  const { id, alertId = id, unrecorded } = approval;
  if (unrecorded.length === 0) return;
  for (const trail of new Set([id, alertId])) await store.audit.appendOnce(trail, unrecorded);
  if (unrecorded.some(({ action }) => action === 'expired' || action === 'refused')) {
    await store.alarms.notice(neverSentAlarm(approval), now(), 1);
  }
  await store.approvals.put(id, { ...approval, unrecorded: [] }, stored);
}

/** For one that waits, or is approved. Gives nothing if it may still be sent. */
export async function voidIfOvertaken(approval: Approval, services: Services): Promise<Stepped | undefined> {
  const found = await overtaking(approval, services);
  if (!found) return undefined;
  const next = (one?: Approval): Approval | undefined =>
    one?.state === approval.state && one.digest === approval.digest
      ? decided(one, found.state, THE_CBC, services.now(), found.reason)
      : undefined;
  return step(approval.id, next, services);
}

/** Hands an approved message to intake, which judges it afresh and takes it once however often this is done. */
export async function dispatch(approval: Approval, services: Services): Promise<Approval> {
  const { id, digest, cap, author, sender, decision, state } = approval;
  if (state !== 'approved' || !decision) return approval;
  const voided = await voidIfOvertaken(approval, services);
  if (voided) return voided.approval;
  const bytes = await services.store.blobs.get(cap);
  const credential = { kind: 'deputy', name: author.caller, sender } as const;
  const outcome = await submit({ bytes, credential, approvedBy: decision.by.caller }, services);
  const concluded = (current: Approval | undefined): Approval | undefined => {
    if (current?.state !== 'approved' || current.digest !== digest) return undefined;
    if ('alerts' in outcome) return { ...current, state: 'sent', alertId: outcome.alerts[0].id };
    return refusedByIntake(
      current,
      'problems' in outcome ? outcome.problems : outcome.warnings.toReversed(),
      services.now(),
    );
  };
  return (await step(id, concluded, services))?.approval ?? approval;
}
