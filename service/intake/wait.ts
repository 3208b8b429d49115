// A request that waits for its alert to settle holds an instance of submit, which a Cancel may need.
import type { Alert } from '../../core/alert/alert.ts';
import { type AlertStatus, hasSettled } from '../../core/status/status.ts';
import { reasonOf } from '../../core/words.ts';
import type { Services } from '../../store/store.ts';
import { settledStatus } from '../query/read.ts';

/** Most alerts settle sooner, and then need no place. */
const FREE_WAIT_MS = 500;

/** A quarter of the instances that are reserved for submit. */
export const WAITING_PLACES = 50;

/** As `settledStatus`, but with no place to wait in, it gives the status as it stands. */
export async function awaitedStatus(
  alert: Alert,
  deadline: number,
  services: Services,
  isNew: boolean,
): Promise<AlertStatus> {
  const { store, log, now } = services;
  const soon = await settledStatus(alert, Math.min(deadline, now() + FREE_WAIT_MS), services, isNew);
  if (hasSettled(soon) || now() >= deadline) return soon;

  const complain = (error: unknown): undefined => {
    log.warn('a place to wait could not be taken or left', { alertId: alert.id, reason: reasonOf(error) });
  };
  const leave = await store.usage.takePlace(WAITING_PLACES, deadline, now()).catch(complain);
  if (!leave) return soon;
  const status = await settledStatus(alert, deadline, services);
  await leave().catch(complain);
  return status;
}
