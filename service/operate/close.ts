// An operator gives up on an ended alert whose Stops can never be confirmed.
import { type Alert, isOver } from '../../core/alert/alert.ts';
import { LASTING_FAULTS } from '../../core/delivery/faults.ts';
import { isStanding } from '../../core/status/states.ts';
import { statusOf } from '../../core/status/status.ts';
import type { Services, Store } from '../../store/store.ts';
import { RequestError } from '../http/answer.ts';
import { queueJobs } from '../intake/queue.ts';

const MAX_RACES = 20;

export async function closeAlert(id: string, by: string, reason: string, services: Services): Promise<Alert> {
  const { store, now } = services;
  for (let race = 0; race < MAX_RACES; race++) {
    const deliveries = await store.deliveries.summaries(id);
    const stored = await store.alerts.entry(id);
    const alert = stored?.value;
    if (alert?.kind !== 'alert' || !isOver(alert, now())) {
      throw new RequestError(409, 'still-live', `alert ${id} has not ended; cancel it first`);
    }
    let closed = alert;
    if (alert.closure?.revision !== alert.revision) {
      const { state, faults } = statusOf(alert, deliveries, now());
      if (!faults.some((fault) => isStanding(fault) && LASTING_FAULTS.includes(fault.kind))) {
        throw new RequestError(409, 'nothing-to-close', `alert ${id} is ${state}, and no fault keeps it open`);
      }
      const [revision, at] = [alert.revision + 1, now()];
      closed = { ...alert, revision, revisedAt: at, closure: { revision, at, by, reason } };
      await store.alerts.mark({ alertId: id, touchedAt: at, messageIds: [] });
      if (!(await store.alerts.put(id, closed, stored))) continue;
    }
    await Promise.all([queueJobs([closed], services), recordClosure(closed, store)]);
    return closed;
  }
  throw new Error(`other messages kept changing the alert ${id} first`);
}

/** The sweep does this too before it lets go of an alert, so no crash keeps a closure out of the trail. */
export async function recordClosure({ id, closure }: Alert, { audit }: Store): Promise<void> {
  if (!closure) return;
  const { at, by: caller, reason } = closure;
  await audit.appendOnce(id, [{ at, type: 'action', action: 'closed', subject: 'the alert', caller, reason }]);
}
