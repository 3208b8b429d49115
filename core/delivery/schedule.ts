// When a delivery needs a connector, and when it needs none any more.
import { type Alert, isOver } from '../alert/alert.ts';
import type { DeliverySummary } from './summary.ts';

/** A connector waits this long for a delivery itself. For anything later it relies on a job. */
export const NEAR_MS = 12_000;

/** SQS delays a message no longer. */
export const MAX_DELAY_SECONDS = 900;

export function isNear(time: number, now: number): boolean {
  return time - now <= NEAR_MS;
}

/** From when a delivery has needed planning, or will. */
export function dueSince(alert: Alert, delivery: DeliverySummary | undefined): number | undefined {
  return delivery?.revision === alert.revision ? delivery.wakeAt : alert.revisedAt;
}

/** Whether the sweep should queue a job. It cannot tell if one is on its way, and one too many does no harm. */
export function needsJob(
  alert: Alert,
  delivery: DeliverySummary | undefined,
  logPosition: number,
  now: number,
): boolean {
  if (delivery && delivery.logPosition < logPosition && !(isFinished(delivery) && isOver(alert, now))) return true;
  if (delivery?.recheckAt !== undefined && delivery.recheckAt <= now) return true;
  const due = dueSince(alert, delivery);
  return (
    due !== undefined && (isNear(due, now) || (due - now <= 1000 * MAX_DELAY_SECONDS && due !== delivery?.queuedFor))
  );
}

/** Nothing can be on air, and nothing is waited for. */
export function isFinished({ wakeAt, runs }: DeliverySummary): boolean {
  return wakeAt === undefined && runs.every(({ live, offAir }) => !live && offAir);
}
