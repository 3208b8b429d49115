// What becomes of held messages with nobody asking: an alarm, an expiry, and whatever a crash left half done.
import { type Approval, decided, hasLapsed, isWaiting, THE_CBC } from '../../core/approval/approval.ts';
import { OVERDUE_ALARMS, overdueAlarm } from '../../core/approval/view.ts';
import type { Services } from '../../store/store.ts';
import type { Stored } from '../../store/table.ts';
import { dispatch, recordSteps, step, voidIfOvertaken } from './steps.ts';

/** By then the request that approved it has ended. */
const DISPATCH_AFTER_MS = 30_000;
const LISTED_FOR_MS = 24 * 3_600_000;

export async function tendApprovals(services: Services): Promise<void> {
  const { store, now } = services;
  const all = await store.approvals.all();
  const overdue = all
    .filter(({ value }) => isWaiting(value) && value.overdueAt <= now() && !hasLapsed(value, now()))
    .map(({ value }) => overdueAlarm(value, now()));
  const results = await Promise.allSettled([
    ...all.map((stored) => tend(stored, services)),
    ...overdue.map((alarm) => store.alarms.raise(alarm, now())),
    store.alarms.clearAllBut(
      OVERDUE_ALARMS,
      overdue.map(({ key }) => key),
      now(),
    ),
  ]);
  for (const result of results) if (result.status === 'rejected') throw result.reason;
}

async function tend(stored: Stored<Approval>, services: Services): Promise<void> {
  const approval = stored.value;
  const now = services.now();
  const age = now - (approval.decision?.at ?? approval.submittedAt);
  const expired = (one?: Approval): Approval | undefined =>
    one && isWaiting(one) && hasLapsed(one, now) ? decided(one, 'expired', THE_CBC, now) : undefined;

  if (isWaiting(approval) && (await voidIfOvertaken(approval, services))) return;
  if (approval.state === 'approved' && age > DISPATCH_AFTER_MS) await dispatch(approval, services);
  else if (expired(approval)) await step(approval.id, expired, services);
  else if (approval.unrecorded.length > 0) await recordSteps(stored, services);
  else if (!isWaiting(approval) && age > LISTED_FOR_MS) await services.store.approvals.file(stored);
}
